package org.eigenpeel.solver.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** What HotSpot makes of this processor. */
final class JvmFlags {

    static final boolean AVX_512 = value("UseAVX").equals("3");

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
