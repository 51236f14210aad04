package org.gramsteer.io.internal.problem;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramsteer.api.BadInputException;
import org.gramsteer.io.internal.table.Encoding;
import org.gramsteer.io.internal.table.FileFault;
import org.gramsteer.io.internal.table.Names;
import org.gramsteer.io.internal.table.ReadLimits;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Builds the tree of a YAML file from its parser's events, so that one past a limit is refused as soon as it is. */
final class YamlReader {
    private static final int MOST_MEGABYTES = 8;
    private static final int MOST_VALUES = 500_000;
    static final int MOST_LEVELS = 32;
    private static final String STANDARD_TAGS = "tag:yaml.org,2002:";

    private final Path file;
    private final Iterator<Event> events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private long values;
    private long characters;

    private record Anchored(YamlNode node, long values, long characters) {}

    private YamlReader(Path file, String text) {
        this.file = file;
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(Integer.MAX_VALUE)
                .setBufferSize(text.length() + 1) // With a smaller one, a long scalar takes quadratic time.
                .build();
        events = new ParserImpl(settings, new StreamReader(settings, text));
    }

    static YamlNode read(Path file) {
        return read(file, bytes(file));
    }

    /** Takes the {@link #bytes} of the file. */
    static YamlNode read(Path file, byte[] bytes) {
        String text = text(file, bytes);
        try {
            return new YamlReader(file, text).document();
        } catch (MarkedYamlEngineException e) {
            throw malformed(file, text, e);
        } catch (ReaderException e) {
            long line = text.codePoints()
                            .limit(e.getPosition())
                            .filter(c -> c == '\n')
                            .count()
                    + 1;
            throw refusal(
                    file,
                    (int) line,
                    "a problem file is text, but this has the character U+%04X".formatted(e.getCodePoint()));
        } catch (YamlEngineException | NumberFormatException e) {
            throw refusal(file, 0, "this is not valid YAML: " + Names.shorten(String.valueOf(e.getMessage())));
        }
    }

    /** Returns the refusal of a line of a file, or with line 0, of all of it. */
    static BadInputException refusal(Path file, int line, String reason) {
        return new BadInputException(file + (line > 0 ? ", line " + line : "") + ": " + reason);
    }

    static byte[] bytes(Path file) {
        try {
            byte[] bytes = ReadLimits.head(file, MOST_MEGABYTES * ReadLimits.MEGABYTE + 1);
            if (bytes.length > MOST_MEGABYTES * ReadLimits.MEGABYTE) {
                throw new FileFault("a problem file may have at most " + MOST_MEGABYTES
                        + " MB; put large arrays into files of their own");
            }
            return bytes;
        } catch (FileFault fault) {
            throw refusal(file, 0, fault.reason());
        }
    }

    /** Decodes a file, without what copying from a web page adds: no-break spaces and code fences. */
    private static String text(Path file, byte[] bytes) {
        try {
            String text = Encoding.decode(bytes, null).replace("\r\n", "\n").replace('\r', '\n');
            text = text.replace('\u00a0', ' ');
            // JSON may be indented with tabs, which YAML's parser refuses.
            text = text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text;
            return ("\n" + text).replace("\n```", "\n#").substring(1);
        } catch (FileFault fault) {
            throw refusal(file, 0, fault.reason());
        }
    }

    private static BadInputException malformed(Path file, String text, MarkedYamlEngineException e) {
        int line = line(e.getProblemMark());
        int begun = line(e.getContextMark());
        String written = text.lines().skip(Math.max(line - 1, 0)).findFirst().orElse("");
        String cause = Names.shorten(String.valueOf(e.getProblem()));
        if (written.substring(0, written.length() - written.stripLeading().length())
                .contains("\t")) {
            cause = "indent with spaces, not tabs";
        } else if (written.contains("variable") || written.contains(" *")) {
            cause += "; put quotes around a value that has brackets or starts with *";
        } else if (begun > 0 && begun != line) {
            cause += ", in what begins on line " + begun;
        }
        return refusal(
                file,
                line,
                "this is not valid YAML: " + cause + (written.isBlank() ? "" : ": " + Names.quote(written)));
    }

    private static int line(Optional<Mark> mark) {
        return mark.isPresent() ? mark.get().getLine() + 1 : 0;
    }

    private YamlNode document() {
        events.next();
        if (events.next().getEventId() != Event.ID.DocumentStart) {
            throw refusal(file, 0, "the file is empty");
        }
        Event first = events.next();
        YamlNode root = node(first, 0, 0);
        for (Event event = events.next(); event.getEventId() != Event.ID.StreamEnd; event = events.next()) {
            if (event instanceof NodeEvent
                    && !(event instanceof ScalarEvent scalar
                            && scalar.getValue().isEmpty())) {
                throw refusal(
                        file, line(event.getStartMark()), "a second document begins here; keep one problem in a file");
            }
        }
        return root;
    }

    private YamlNode node(Event event, int line, int level) {
        if (level > MOST_LEVELS) {
            throw refusal(file, line, "lists and maps may be nested at most " + MOST_LEVELS + " levels deep");
        }
        if (event instanceof AliasEvent alias) {
            return aliased(alias.getAlias().getValue(), line);
        }
        long valuesBefore = values;
        long charactersBefore = characters;
        count(1, event instanceof ScalarEvent scalar ? scalar.getValue().length() : 0, line);
        YamlNode node = switch (event.getEventId()) {
            case SequenceStart -> sequence(line, level, ((CollectionStartEvent) event).isFlow());
            case MappingStart -> mapping(line, level, ((CollectionStartEvent) event).isFlow());
            default -> scalar((ScalarEvent) event, line);
        };
        ((NodeEvent) event)
                .getAnchor()
                .ifPresent(anchor -> anchors.put(
                        anchor.getValue(), new Anchored(node, values - valuesBefore, characters - charactersBefore)));
        return node;
    }

    private YamlNode aliased(String anchor, int line) {
        Anchored anchored = anchors.get(anchor);
        if (anchored == null) {
            throw refusal(
                    file,
                    line,
                    Names.quote("*" + anchor) + " refers to no finished anchor; put quotes around a file pattern");
        }
        count(anchored.values, anchored.characters, line);
        return anchored.node;
    }

    private void count(long moreValues, long moreCharacters, int line) {
        values += moreValues;
        characters += moreCharacters;
        if (values > MOST_VALUES || characters > (long) MOST_MEGABYTES * ReadLimits.MEGABYTE) {
            throw refusal(
                    file,
                    line,
                    "a problem file may have at most " + MOST_VALUES + " values and " + MOST_MEGABYTES
                            + " MB, with its aliases written out; put large arrays into files of their own");
        }
    }

    private YamlNode scalar(ScalarEvent event, int line) {
        String tag = event.getTag().orElse(STANDARD_TAGS);
        if (!tag.startsWith(STANDARD_TAGS)) {
            throw refusal(file, line, "the tag " + Names.quote(tag) + " has no meaning here");
        }
        if (event.getValue().indexOf(Encoding.UNKNOWN) >= 0) {
            throw refusal(file, line, "this has letters in an unknown encoding; save the file as UTF-8");
        }
        return new YamlNode.Scalar(line, Names.tidy(event.getValue()));
    }

    private YamlNode sequence(int line, int level, boolean inline) {
        List<YamlNode> items = new ArrayList<>();
        for (Event event = events.next(); event.getEventId() != Event.ID.SequenceEnd; event = events.next()) {
            requireUncut(event, inline);
            items.add(node(event, line(event.getStartMark()), level + 1));
        }
        return new YamlNode.Sequence(line, items);
    }

    private YamlNode mapping(int line, int level, boolean inline) {
        Map<String, YamlNode> entries = new LinkedHashMap<>();
        for (Event event = events.next(); event.getEventId() != Event.ID.MappingEnd; event = events.next()) {
            int keyLine = line(event.getStartMark());
            if (!(node(event, keyLine, level + 1) instanceof YamlNode.Scalar key)) {
                throw refusal(file, keyLine, "a key must be a name, not a list or a map");
            }
            Event value = events.next();
            requireUncut(value, inline);
            YamlNode earlier = entries.put(key.text(), node(value, keyLine, level + 1));
            if (earlier != null) {
                throw refusal(
                        file, keyLine, "the key " + Names.quote(key.text()) + " is already on line " + earlier.line());
            }
        }
        return new YamlNode.Mapping(line, entries);
    }

    /** Within [ ] or { }, YAML ends a value at its first comma, even that of {@code min(x, 1)}. */
    private void requireUncut(Event event, boolean inline) {
        if (inline && event instanceof ScalarEvent scalar && scalar.isPlain()) {
            String text = scalar.getValue();
            if (text.replace(")", "").length() > text.replace("(", "").length()) {
                throw refusal(
                        file,
                        line(event.getStartMark()),
                        Names.quote(text)
                                + " lacks a ')'; within [ ] or { }, put quotes around a value that has a comma");
            }
        }
    }
}
