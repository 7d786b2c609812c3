package org.eigenpeel.solver.linalg;

/** The JDK's Vector API. Asking for it on the command line would print a warning, so it is loaded here. */
public final class VectorApi {

    private static final String MODULE = "jdk.incubator.vector";
    private static final boolean USABLE = JvmFlags.COMPILES_VECTORS && load();

    private VectorApi() {}

    /** Whether this JVM can load the module, and run it at speed. Classes that use it must not be touched otherwise. */
    public static boolean isAvailable() {
        return USABLE;
    }

    private static boolean load() {
        try {
            if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, MODULE);
            }
            return true;
        } catch (ReflectiveOperationException | LinkageError unavailable) {
            return false;
        }
    }
}
