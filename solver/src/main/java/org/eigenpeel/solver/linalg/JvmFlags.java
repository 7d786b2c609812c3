package org.eigenpeel.solver.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** What HotSpot makes of this processor. Small dense jobs do not ask, since that starts the JVM's management classes. */
final class JvmFlags {

    /** Whether code on the Vector API becomes vector instructions. If not, it is far slower than plain loops. */
    static final boolean COMPILES_VECTORS = value("UseFMA").equals("true")
            && value("UseCompiler").equals("true")
            && value("TieredStopAtLevel").equals("4");

    private JvmFlags() {}

    private static String value(String flag) {
        try {
            return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption(flag)
                    .getValue();
        } catch (IllegalArgumentException | LinkageError noSuchFlag) {
            return "";
        }
    }
}
