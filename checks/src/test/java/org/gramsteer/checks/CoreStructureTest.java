package org.gramsteer.checks;

import static java.util.stream.Collectors.toCollection;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** How the core's internal packages depend on each other, and what the other modules may take from them. */
class CoreStructureTest {
    private static final String INTERNAL = "org.gramsteer.internal.";
    private static final Pattern FACADE = Pattern.compile("org\\.gramsteer\\.[^.]+");

    /** The few helpers that lie in the internal package itself. */
    private static final String HELPERS = "";

    /** From the top down. A package uses only those of lower layers, so there can be no cycle. */
    private static final List<Set<String>> LAYERS = List.of(
            Set.of("batch", "replay"),
            Set.of("search"),
            Set.of("sensitivity", "consistency"),
            Set.of("paper", "shooting", "collocation", "adjoint"),
            Set.of("verify", "gramian", "nlp"),
            Set.of("sweep", "rewrite"),
            Set.of("ocp"),
            Set.of("stepping"),
            Set.of("network"),
            Set.of("formula", "mesh", "ode", "spectrum", "discovery"),
            Set.of(HELPERS));

    /** The internal types that other modules use, each with its nested types. */
    private static final Set<String> SHARED = Set.of(
            // Running a batch, and storing it so that it resumes.
            "batch.BatchRun",
            "batch.PairResult",
            "batch.ParameterSweepRun",
            "batch.SolvedBatch",
            "batch.SolvedSweep",
            "formula.SystemText",
            "network.Activation",
            "network.NodeAdditions",
            "network.NodeDefinition",
            "ocp.Description",
            "ocp.FoldedNumbers",
            "ocp.Ocp",
            // Choosing and implementing an executor of batches.
            "batch.BatchExecutor",
            "batch.BatchJob",
            "batch.BatchSolver",
            "batch.ExecutorException",
            "batch.ExecutorProvider",
            "batch.ContinuationChain",
            "batch.Inbox",
            "batch.PendingChain",
            "batch.PendingRow",
            "batch.RowSolver",
            // Finding plug-ins, and naming the jar of one that fails.
            "discovery.Jars",
            "discovery.Providers",
            // Reading a problem file: its constants, the names in a formula, and normalised weights.
            "formula.Parameters",
            "formula.RateFormulas",
            "formula.Scope",
            "network.NodeConstants",
            "network.NodeSystem",
            "spectrum.SpectralRadius",
            // Drawing limits and keep-out zones in a report.
            "formula.ResultFormulas",
            // Keeping what was read of the last few problems.
            "Recent",
            // Suggesting a name for a misspelt one.
            "Spelling");

    /** A line of jdeps: two classes, of which the outermost names are taken. */
    private static final Pattern JDEPS_LINE = Pattern.compile("(?m)^ +([\\w.]+)\\S* +-> +([\\w.]+)");

    private static final List<Use> IN_CORE = usesIn("core").toList();

    private record Use(String user, String used) {}

    @Test
    void everyPackageHasALayer() {
        Stream<String> types = IN_CORE.stream().map(Use::user).filter(CoreStructureTest::isInternal);
        assertEquals(sorted(LAYERS.stream().flatMap(Set::stream)), sorted(types.map(CoreStructureTest::packageOf)));
    }

    @Test
    void aPackageUsesOnlyThoseBelowIt() {
        assertNone(IN_CORE.stream()
                .filter(use -> isInternal(use.user()) && isInternal(use.used()))
                .filter(use -> !packageOf(use.used()).equals(packageOf(use.user())))
                .filter(use -> depthOf(use.used()) <= depthOf(use.user())));
    }

    @Test
    void noInternalPackageUsesTheFacade() {
        assertNone(IN_CORE.stream()
                .filter(use ->
                        isInternal(use.user()) && FACADE.matcher(use.used()).matches()));
    }

    @Test
    void otherModulesUseExactlyTheSharedTypes() {
        Stream<String> used = Modules.MAY_USE.keySet().stream()
                .filter(module -> Modules.MAY_USE.get(module).contains("core"))
                .flatMap(CoreStructureTest::usesIn)
                .map(Use::used)
                .filter(CoreStructureTest::isInternal);
        assertEquals(sorted(SHARED.stream().map(INTERNAL::concat)), sorted(used));
    }

    private static Stream<Use> usesIn(String module) {
        var text = new StringWriter();
        var out = new PrintWriter(text);
        // Beside its descriptor, jdeps would want to resolve the module.
        String classes = Modules.classesOf(module).resolve("org").toString();
        int status = ToolProvider.findFirst("jdeps").orElseThrow().run(out, out, "-verbose:class", classes);
        assertEquals(0, status, text::toString);
        return JDEPS_LINE.matcher(text.toString()).results().map(line -> new Use(line.group(1), line.group(2)));
    }

    private static boolean isInternal(String type) {
        return type.startsWith(INTERNAL);
    }

    private static String packageOf(String type) {
        int end = type.indexOf('.', INTERNAL.length());
        return end < 0 ? HELPERS : type.substring(INTERNAL.length(), end);
    }

    private static int depthOf(String type) {
        return IntStream.range(0, LAYERS.size())
                .filter(layer -> LAYERS.get(layer).contains(packageOf(type)))
                .findFirst()
                .orElseThrow(() -> new AssertionError("The package of " + type + " has no layer."));
    }

    private static void assertNone(Stream<Use> uses) {
        assertEquals(Set.of(), sorted(uses.map(use -> use.user() + " uses " + use.used())));
    }

    private static Set<String> sorted(Stream<String> names) {
        return names.collect(toCollection(TreeSet::new));
    }
}
