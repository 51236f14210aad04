package org.gramsteer.backend.simd.internal;

/**
 * The module of the Vector API. A JVM that starts with it prints a warning that no option silences. So the command's
 * launcher exports the JDK's own loader of modules instead, and only a run that is long enough to profit loads it.
 */
final class VectorModule {
    static final String NAME = "jdk.incubator.vector";

    private static final String LOADER_PACKAGE = "jdk.internal.module";

    private VectorModule() {}

    /** Returns whether Java was started with the module, or with leave to load it. */
    static boolean isOffered() {
        return isLoadedAtStart() || Object.class.getModule().isExported(LOADER_PACKAGE, VectorModule.class.getModule());
    }

    /** Makes its classes available, and returns whether that worked. */
    static boolean load() {
        try {
            if (!isLoadedAtStart()) {
                Class.forName(LOADER_PACKAGE + ".Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, NAME);
            }
            return true;
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    private static boolean isLoadedAtStart() {
        return ModuleLayer.boot().findModule(NAME).isPresent();
    }
}
