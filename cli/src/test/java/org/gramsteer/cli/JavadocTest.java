package org.gramsteer.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever is public or protected outside an internal package, in any library module, has Javadoc. */
class JavadocTest {
    @Test
    void theSupportedMembersHaveJavadoc() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of(".."), 8)) {
            List<Path> sources = files.filter(JavadocTest::isSupported).toList();
            assertTrue(sources.size() > 30);
            assertEquals(List.of(), undocumented(sources));
        }
    }

    @Test
    void aMissingCommentIsFound(@TempDir Path folder) throws IOException {
        Path source = Files.writeString(folder.resolve("A.java"), """
                /** A. */ public interface A { void bare(); /** B. */ void told(); enum E { BARE } private void own() {} }
                """);
        assertEquals(List.of("A.bare", "A.E", "A.E.BARE"), undocumented(List.of(source)));
    }

    private static boolean isSupported(Path file) {
        String path = file.toString().replace('\\', '/');
        return path.matches("\\.\\./(?!bench/)[^/]+/src/main/java/.*\\.java") && !path.contains("/internal/");
    }

    private static List<String> undocumented(List<Path> sources) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        List<String> missing = new ArrayList<>();
        try (var files = compiler.getStandardFileManager(null, null, UTF_8)) {
            var task = (JavacTask)
                    compiler.getTask(null, files, null, null, null, files.getJavaFileObjectsFromPaths(sources));
            for (CompilationUnitTree unit : task.parse()) {
                for (Tree type : unit.getTypeDecls()) {
                    check(Trees.instance(task), new TreePath(new TreePath(unit), type), "", missing);
                }
            }
        }
        return missing;
    }

    private static void check(Trees trees, TreePath path, String owner, List<String> missing) {
        Tree tree = path.getLeaf();
        String name;
        ModifiersTree modifiers;
        if (tree instanceof ClassTree type) {
            name = owner + type.getSimpleName();
            modifiers = type.getModifiers();
        } else if (tree instanceof MethodTree method) {
            name = owner + method.getName();
            modifiers = method.getModifiers();
        } else if (tree instanceof VariableTree field) {
            name = owner + field.getName();
            modifiers = field.getModifiers();
        } else {
            return;
        }
        Set<Modifier> flags = modifiers.getFlags();
        boolean inInterface = path.getParentPath().getLeaf().getKind() == Tree.Kind.INTERFACE;
        boolean visible = inInterface
                ? !flags.contains(Modifier.PRIVATE)
                : flags.contains(Modifier.PUBLIC) || flags.contains(Modifier.PROTECTED);
        if (visible
                && trees.getDocComment(path) == null
                && !modifiers.toString().contains("@Override")) {
            missing.add(name);
        }
        if (visible && tree instanceof ClassTree type) {
            type.getMembers().forEach(member -> check(trees, new TreePath(path, member), name + ".", missing));
        }
    }
}
