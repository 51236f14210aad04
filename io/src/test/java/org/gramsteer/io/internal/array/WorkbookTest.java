package org.gramsteer.io.internal.array;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.gramsteer.io.internal.array.ArrayFileTest.A;
import static org.gramsteer.io.internal.array.ArrayFileTest.FIXTURES;
import static org.gramsteer.io.internal.array.ArrayFileTest.NAMES;
import static org.gramsteer.io.internal.array.ArrayFileTest.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Workbooks as other programs write them, made by editing the parts of one. */
class WorkbookTest {
    private static final String SHEET = "xl/worksheets/sheet1.xml";
    private static final String WEIGHTS = "Weights v1.2";

    @TempDir
    Path folder;

    private Map<String, byte[]> parts = Map.of();

    @BeforeEach
    void unpack() throws IOException {
        parts = Packing.unzip(FIXTURES.resolve("book.xlsx"));
    }

    @Test
    void strictOoxmlIsRead() throws IOException {
        for (String part : List.copyOf(parts.keySet())) {
            edit(
                    part,
                    xml -> xml.replace(
                                    "schemas.openxmlformats.org/spreadsheetml/2006",
                                    "purl.oclc.org/ooxml/spreadsheetml")
                            .replace(
                                    "schemas.openxmlformats.org/officeDocument/2006",
                                    "purl.oclc.org/ooxml/officeDocument"));
        }
        assertArrayEquals(A, book().select(WEIGHTS).matrix());
        assertEquals(NAMES, book().select("Names").labels());
    }

    @Test
    void anIsoDateIsTextAndHarmsNoOtherSheet() throws IOException {
        column("<c><v>3</v></c>", "<c t='d'><v>2026-01-02T00:00:00</v></c>", "<c><v>5</v></c>");
        assertRefused(this::vector, "row 2, column 1 is '2026-01-02T00:00:00'");
        assertArrayEquals(A[1], book().select("States.rest").vector(NAMES));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            value = {
                "14 > > 46024 > 2026-01-02",
                "20 > > 0.0625 > 01:30",
                "164 > d\\-mmm > 46024.5 > 2026-01-02T12:00",
                "164 > [h]:mm:ss.00 > 0.25 > 06:00",
                "164 > [$-F800]dddd > 46024 > 2026-01-02"
            })
    void aNumberThatIsShownAsADateIsNoNumber(int id, String code, String days, String shown) throws IOException {
        styled(id, code, days);
        assertRefused(this::vector, "row 2, column 1 is '" + shown + "'");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            value = {"2 >", "164 > General", "164 > 0.0\" ms\"", "164 > [Red]0.00E+00", "164 > #,##0\\ \\m"})
    void otherFormatsLeaveANumberAsItIs(int id, String code) throws IOException {
        styled(id, code, "0");
        assertArrayEquals(A[1], vector());
    }

    @Test
    void zerosThatStandInForResultsAreRefused() throws IOException {
        column("<c><v>3</v></c>", "<c><f>A1-3</f><v>0</v></c>", "<c><v>5</v></c>");
        assertRefused(this::vector, "row 2, column 1 is a formula that was never calculated");
        edit("xl/workbook.xml", xml -> xml.replace("fullCalcOnLoad=\"1\"", ""));
        assertArrayEquals(A[1], vector());
    }

    @Test
    void aStoredNumberKeepsItsValueBesideADecimalComma() throws IOException {
        column("<c><v>1.234</v></c>", "<c t='str'><v>2,5</v></c>", "<c><v>0.5</v></c>");
        assertArrayEquals(new double[] {1.234, 2.5, 0.5}, vector());
    }

    @Test
    void anAmbiguousNumberInTheFirstRowIsNotBlamedOnAHeader() {
        String ambiguous = "<c t='str'><v>1,234</v></c>";
        String one = "<c><v>1</v></c>";
        column(ambiguous, one, one);
        assertRefused(this::vector, "row 1, column 1 is '1,234'", "decimals or thousands");
        column(ambiguous + one + one);
        assertRefused(this::vector, "row 1, column 1 is '1,234'", "decimals or thousands");
        column(one + ambiguous, one + one);
        assertRefused(() -> book().select(WEIGHTS).matrix(), "row 1, column 2 is '1,234'", "decimals or thousands");
        column(ambiguous + one, one + one);
        assertRefused(() -> book().select(WEIGHTS).matrix(), "row 1, column 1 is '1,234'", "decimals or thousands");
    }

    @Test
    void aZeroAmongOtherResultsIsOne() throws IOException {
        column("<c><v>3</v></c>", "<c><f>A1-3</f><v>0</v></c>", "<c><f>A1+2</f><v>5</v></c>");
        assertArrayEquals(A[1], vector());
    }

    @Test
    void aNameCannotBeAnUncalculatedFormula() throws IOException {
        column("<c t='str'><v>V1</v></c>", "<c><f>A1</f><v/></c>", "<c t='str'><v>V2</v></c>");
        assertRefused(book().select(WEIGHTS)::labels, "name 2 is a formula that was never calculated");
    }

    @Test
    void aStringMayBeInRunsWithEscapesAndPhoneticHints() throws IOException {
        column(
                "<c t='inlineStr'><is><t>V_x0031_</t></is></c>",
                "<c t='inlineStr'><is><r><rPr><b/></rPr><t>Pré</t></r><r><t>cuneus</t></r><rPh><t>x</t></rPh></is></c>",
                "<c t='str'><f>B1</f><v>Left PFC</v></c>");
        assertEquals(NAMES, book().select(WEIGHTS).labels());
    }

    @Test
    void anEntityOfADocumentTypeIsNotExpanded() throws IOException {
        column("<c><v>3</v></c>", "<c><v>&zero;</v></c>", "<c><v>5</v></c>");
        edit(SHEET, xml -> "<!DOCTYPE worksheet [<!ENTITY zero '0'>]>" + xml);
        assertRefused(this::vector, "damaged");
    }

    private void styled(int id, String code, String value) {
        String format = code == null ? "" : "<numFmt numFmtId='" + id + "' formatCode='" + code + "'/>";
        edit(
                "xl/styles.xml",
                xml -> "<styleSheet><numFmts>" + format + "</numFmts><cellStyleXfs><xf numFmtId='14'/>"
                        + "</cellStyleXfs><cellXfs><xf numFmtId='0'><alignment/></xf><xf numFmtId='" + id
                        + "'/></cellXfs></styleSheet>");
        column("<c><v>3</v></c>", "<c s='1'><v>" + value + "</v></c>", "<c><v>5</v></c>");
    }

    private void column(String... cells) {
        edit(
                SHEET,
                xml -> "<worksheet><sheetData><row>" + String.join("</row><row>", cells)
                        + "</row></sheetData></worksheet>");
    }

    private void edit(String part, UnaryOperator<String> change) {
        parts.computeIfPresent(
                part, (name, bytes) -> change.apply(new String(bytes, UTF_8)).getBytes(UTF_8));
    }

    private double[] vector() throws IOException {
        return book().select(WEIGHTS).vector(NAMES);
    }

    private ArrayOption book() throws IOException {
        return ArrayFileTest.open(Files.write(folder.resolve("book.xlsx"), Packing.zip(parts)));
    }
}
