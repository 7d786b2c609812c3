package org.eigenpeel.solver.linalg;

import java.lang.reflect.Constructor;

/** The JDK's Vector API. Asking for it on the command line would print a warning, so it is loaded here. */
public final class VectorApi {

    private static final String MODULE = "jdk.incubator.vector";
    private static final boolean USABLE = JvmFlags.COMPILES_VECTORS && load();

    private VectorApi() {}

    /** Whether this JVM can load the module, and run it at speed. Classes that use it must not be touched otherwise. */
    public static boolean isAvailable() {
        return USABLE;
    }

    /** Makes the class that implements {@code type} in its package. That is found by name, as it is compiled apart. */
    public static <T> T make(Class<T> type, String name, Object... arguments) {
        try {
            Constructor<?> only =
                    Class.forName(type.getPackageName() + "." + name).getDeclaredConstructors()[0];
            only.setAccessible(true);
            return type.cast(only.newInstance(arguments));
        } catch (ReflectiveOperationException e) {
            if (e.getCause() instanceof OutOfMemoryError error) {
                throw error;
            }
            throw new LinkageError("The kernel " + name + " did not load", e);
        }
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
