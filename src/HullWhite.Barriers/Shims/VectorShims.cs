using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Shims;

/// <summary>
/// The members of <see cref="Vector"/> that .NET Standard 2.0 lacks, for any number of lanes. Each lane gets the result
/// of the scalar function. They are made of the operations that .NET Framework turns into single instructions.
/// </summary>
internal static class VectorShims
{
    // Adding 2⁵² to a smaller whole number leaves that in the low bits.
    private const double IntegerShifter = 1L << 52;
    private const double HalfWord = 1L << 32;

    // Derived: a shift this long leaves at most the 20 bits of a fraction's upper half, and drops the exponent's 12.
    private const int LeastShift = 44;

    private static readonly Vector<double> LaneNumbers =
        new([.. Enumerable.Range(0, Lanes.Width).Select(lane => (double)lane)]);

    extension(Vector<double> vector)
    {
        public static Vector<double> Indices => LaneNumbers;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> operator /(Vector<double> x, double divisor) => x / new Vector<double>(divisor);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double ToScalar() => vector[0];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void CopyTo(Span<double> target) => Lanes.Of(target)[0] = vector;
    }

    extension(Vector)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Create(double x) => new(x);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<T> Create<T>(ReadOnlySpan<T> values)
            where T : struct => MemoryMarshal.Cast<T, Vector<T>>(values)[0];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> CreateScalar(double x) =>
            Vector.Equals<double>(LaneNumbers, default) & new Vector<double>(x);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static double Sum(Vector<double> x) => Vector.Dot(x, Vector<double>.One);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> MultiplyAddEstimate(Vector<double> a, Vector<double> b, Vector<double> c) =>
            a * b + c;

        // Vector.Min and Vector.Max will not do: what they make of NaN depends on the runtime.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> MinNative(Vector<double> x, Vector<double> y) =>
            Vector.ConditionalSelect(Vector.LessThan<double>(x, y), x, y);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> MaxNative(Vector<double> x, Vector<double> y) =>
            Vector.ConditionalSelect(Vector.GreaterThan<double>(x, y), x, y);

        /// <summary>Unlike .NET's, it does not tell −0 from 0.</summary>
        public static Vector<double> MinNumber(Vector<double> x, Vector<double> y) =>
            Vector.ConditionalSelect(Vector.Equals<double>(y, y), MinNative(x, y), x);

        /// <inheritdoc cref="MinNumber"/>
        public static Vector<double> MaxNumber(Vector<double> x, Vector<double> y) =>
            Vector.ConditionalSelect(Vector.Equals<double>(y, y), MaxNative(x, y), x);

        /// <summary>NaN stays NaN. The bounds must be numbers.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Clamp(Vector<double> x, Vector<double> min, Vector<double> max) =>
            MinNative(max, MaxNative(min, x));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> IsFinite(Vector<double> x) =>
            Vector.LessThan<double>(Vector.Abs(x), new Vector<double>(double.PositiveInfinity));

        public static Vector<double> Exp(Vector<double> x) => Lanes.Each(x, 0, static (_, lane) => Math.Exp(lane));

        public static Vector<double> Log(Vector<double> x) => Lanes.Each(x, 0, static (_, lane) => Math.Log(lane));

        /// <summary>
        /// .NET Framework has no shift, and multiplies 64-bit lanes one by one. So for a long shift, which every
        /// exponential needs, exact arithmetic on doubles moves the bits up by 32, and a 32-bit product does the rest.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<long> ShiftLeft(Vector<long> x, int count)
        {
            if (count < LeastShift)
            {
                return x * new Vector<long>(1L << count);
            }

            Vector<double> shifter = new(IntegerShifter);
            Vector<double> kept = Vector.AsVectorDouble(x & new Vector<long>((1L << (64 - count)) - 1));
            Vector<double> raised = ((kept | shifter) - shifter) * new Vector<double>(HalfWord) + shifter;
            return Vector.AsVectorInt64(Vector.AsVectorInt32(raised) * new Vector<int>(1 << (count - 32)));
        }
    }
}
