package org.eigenpeel.solver.operator;

/** For a JVM without the Vector API. It is several times slower. */
final class PlainKernel implements SparseKernel {

    @Override
    public int register(boolean single) {
        return 4;
    }

    @Override
    public void gather(Lines lines, float[] in, float[] out, int width) {
        add(lines, in, out, width, true);
    }

    @Override
    public void gather(Lines lines, double[] in, double[] out, int width) {
        add(lines, in, out, width, true);
    }

    @Override
    public void scatter(Lines lines, float[] in, float[] out, int width) {
        add(lines, in, out, width, false);
    }

    @Override
    public void scatter(Lines lines, double[] in, double[] out, int width) {
        add(lines, in, out, width, false);
    }

    private static void add(Lines lines, float[] in, float[] out, int width, boolean gather) {
        for (int line = lines.from(); line < lines.to(); line++) {
            int own = lines.rowOf(line) * width;
            for (int entry = lines.start()[line]; entry < lines.start()[line + 1]; entry++) {
                int named = lines.index()[entry] * width;
                float value = (float) (lines.value()[entry] * lines.factor());
                for (int k = 0, from = gather ? named : own, to = gather ? own : named; k < width; k++) {
                    out[to + k] += value * in[from + k];
                }
            }
        }
    }

    private static void add(Lines lines, double[] in, double[] out, int width, boolean gather) {
        for (int line = lines.from(); line < lines.to(); line++) {
            int own = lines.rowOf(line) * width;
            for (int entry = lines.start()[line]; entry < lines.start()[line + 1]; entry++) {
                int named = lines.index()[entry] * width;
                double value = lines.value()[entry] * lines.factor();
                for (int k = 0, from = gather ? named : own, to = gather ? own : named; k < width; k++) {
                    out[to + k] += value * in[from + k];
                }
            }
        }
    }
}
