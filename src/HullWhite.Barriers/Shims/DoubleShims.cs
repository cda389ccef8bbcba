using System.Runtime.CompilerServices;

namespace HullWhite.Barriers.Shims;

/// <summary>
/// The members of <see cref="double"/> that .NET Standard 2.0 lacks. Where .NET leaves the result to the hardware,
/// these give that of an x64 processor with no fused multiply-add.
/// </summary>
internal static class DoubleShims
{
    extension(double)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static bool IsFinite(double x) => Math.Abs(x) <= double.MaxValue;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static double MinNative(double x, double y) => x < y ? x : y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static double MaxNative(double x, double y) => x > y ? x : y;

        /// <summary>The lesser, or the one that is not NaN. −0 is less than 0.</summary>
        public static double MinNumber(double x, double y) =>
            x < y || double.IsNaN(y) || (x == y && BitConverter.DoubleToInt64Bits(x) < 0) ? x : y;

        public static double MaxNumber(double x, double y) => -MinNumber(-x, -y);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static double MultiplyAddEstimate(double a, double b, double c) => a * b + c;

        public static double Lerp(double from, double to, double share) => from * (1 - share) + to * share;

        /// <summary>Only the conversion to long is given, so that another does not compile.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static long ConvertToIntegerNative<TInteger>(double x)
            where TInteger : IEquatable<long> => (long)x;

        // The angle is reduced exactly before π multiplies it, so whole and half turns give exact results.
        public static double SinPi(double x)
        {
            double turn = Math.IEEERemainder(x, 2), size = Math.Abs(turn);
            return Math.CopySign(SineOfFirstQuadrant(Math.Min(size, 1 - size)), turn);
        }

        public static double CosPi(double x)
        {
            double size = Math.Abs(Math.IEEERemainder(x, 2));
            return size < 0.25 ? Math.Cos(Math.PI * size) : SinPi(0.5 - size);
        }
    }

    private static double SineOfFirstQuadrant(double x) =>
        x <= 0.25 ? Math.Sin(Math.PI * x) : Math.Cos(Math.PI * (0.5 - x));
}
