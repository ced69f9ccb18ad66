package org.miscible.bounds.sweeps;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** {@link CubeStep} on vectors of 256 bits. No method takes or returns a vector, which would be boxed unless it were inlined. */
final class VectorCubeStep extends CubeStep {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_256;

    /** Each exchanges partners along an axis. */
    private static final VectorShuffle<Float> X = VectorShuffle.fromValues(SPECIES, 1, 0, 3, 2, 5, 4, 7, 6);

    private static final VectorShuffle<Float> Y = VectorShuffle.fromValues(SPECIES, 2, 3, 0, 1, 6, 7, 4, 5);
    private static final VectorShuffle<Float> Z = VectorShuffle.fromValues(SPECIES, 4, 5, 6, 7, 0, 1, 2, 3);

    /** A byte for each axis, with the bits of its higher nodes. */
    private static final int HIGHER = 0xF0CCAA;

    private VectorCubeStep() {}

    /** Its type keeps this class, and the Vector API, from being loaded with the caller. */
    static CubeStep create() {
        return new VectorCubeStep();
    }

    private static void mix(float[] from, int at, float[] to) {
        FloatVector mix = broadcast(SPECIES, MIX);
        FloatVector values = fromArray(SPECIES, from, at);
        values = values.rearrange(X).fma(mix, values);
        values = values.rearrange(Y).fma(mix, values);
        values.rearrange(Z).fma(mix, values).intoArray(to, 0);
    }

    @Override
    void gather(float[] running, int at) {
        mix(running, at + 8, work);
        fromArray(SPECIES, running, at).add(fromArray(SPECIES, work, 0)).intoArray(running, at);
        fromArray(SPECIES, BITS, 0).intoArray(running, at + 8);
    }

    @Override
    boolean isSolved(float[] running, int at, float[] record, int inverseDiagonal, int state, float tolerance) {
        FloatVector scaled = fromArray(SPECIES, running, at).mul(fromArray(SPECIES, record, inverseDiagonal));
        FloatVector sign = fromArray(SPECIES, BITS, bits(state, BlockStep.AT_LOWER))
                .sub(fromArray(SPECIES, BITS, bits(state, BlockStep.AT_UPPER)));
        return scaled.abs()
                .mul(fromArray(SPECIES, BITS, bits(state, 0)))
                .sub(scaled.mul(sign))
                .compare(VectorOperators.LE, broadcast(SPECIES, tolerance))
                .allTrue();
    }

    @Override
    boolean solve(float[] running, int at, float[] tableaux, int tableau, int state, float relaxation) {
        float[] given = work;
        FloatVector r = fromArray(SPECIES, running, at);
        FloatVector free = fromArray(SPECIES, BITS, bits(state, 0));
        FloatVector in = r.mul(broadcast(SPECIES, -relaxation)).mul(free);
        in.intoArray(given, 0);
        FloatVector even = fromArray(SPECIES, tableaux, tableau).mul(broadcast(SPECIES, given[0]));
        FloatVector odd = fromArray(SPECIES, tableaux, tableau + 8).mul(broadcast(SPECIES, given[1]));
        even = fromArray(SPECIES, tableaux, tableau + 16).fma(broadcast(SPECIES, given[2]), even);
        odd = fromArray(SPECIES, tableaux, tableau + 24).fma(broadcast(SPECIES, given[3]), odd);
        even = fromArray(SPECIES, tableaux, tableau + 32).fma(broadcast(SPECIES, given[4]), even);
        odd = fromArray(SPECIES, tableaux, tableau + 40).fma(broadcast(SPECIES, given[5]), odd);
        even = fromArray(SPECIES, tableaux, tableau + 48).fma(broadcast(SPECIES, given[6]), even);
        odd = fromArray(SPECIES, tableaux, tableau + 56).fma(broadcast(SPECIES, given[7]), odd);
        FloatVector out = even.add(odd);
        FloatVector moved = out.mul(free);
        moved.intoArray(change, 0);
        r.add(in).add(out.sub(moved)).intoArray(residual, 0);
        FloatVector sign = fromArray(SPECIES, BITS, bits(state, BlockStep.AT_LOWER))
                .sub(fromArray(SPECIES, BITS, bits(state, BlockStep.AT_UPPER)));
        return !r.fma(broadcast(SPECIES, relaxation), out)
                .mul(sign)
                .lt(broadcast(SPECIES, 0f))
                .anyTrue();
    }

    @Override
    void commit(float[] running, int at) {
        fromArray(SPECIES, residual, 0).intoArray(running, at);
        mix(change, 0, change);
    }

    @Override
    void spread(int axis, float[] record, int at, float[] running, int below, int above) {
        VectorShuffle<Float> along = axis == 0 ? X : axis == 1 ? Y : Z;
        FloatVector unmix = broadcast(SPECIES, -MIX);
        FloatVector points = fromArray(SPECIES, change, 0);
        FloatVector partners = points.rearrange(along);
        FloatVector trace = partners.fma(unmix, points);
        FloatVector near = fromArray(SPECIES, record, at + 8)
                .fma(points.fma(unmix, partners), fromArray(SPECIES, record, at).mul(trace))
                .add(fromArray(SPECIES, record, at + 24)
                        .fma(
                                trace.rearrange(axis == 2 ? Y : Z),
                                fromArray(SPECIES, record, at + 16).mul(trace.rearrange(axis == 0 ? Y : X))));
        FloatVector far = fromArray(SPECIES, record, at + 32).mul(trace);
        FloatVector crossed = far.fma(unmix, near).rearrange(along);
        FloatVector straight = near.fma(unmix, far);
        FloatVector high = fromArray(SPECIES, BITS, bits(HIGHER, 8 * axis));
        FloatVector low = fromArray(SPECIES, BITS, bits(~HIGHER, 8 * axis));
        crossed.fma(high, straight.fma(low, fromArray(SPECIES, running, below))).intoArray(running, below);
        crossed.fma(low, straight.fma(high, fromArray(SPECIES, running, above))).intoArray(running, above);
    }
}
