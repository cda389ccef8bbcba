using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace HullWhite.Barriers.Shims;

/// <summary>The members of <see cref="Math"/> that .NET Standard 2.0 lacks, with .NET's results.</summary>
internal static class MathShims
{
    // The layout of a double.
    private const int FractionBits = 52;
    private const int ExponentBias = 1023;
    private const int LeastExponent = 1 - ExponentBias;

    // Derived: from 2²⁸ on, x² − 1 rounds to x².
    private const double LargeCosh = 1 << 28;

    extension(Math)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static double Clamp(double value, double min, double max) =>
            min > max ? throw Crossed() : value < min ? min : value > max ? max : value;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int Clamp(int value, int min, int max) =>
            min > max ? throw Crossed() : value < min ? min : value > max ? max : value;

        public static double CopySign(double x, double y) =>
            FromBits((Bits(x) & long.MaxValue) | (Bits(y) & long.MinValue));

        public static double BitIncrement(double x) => x switch
        {
            double.NaN or double.PositiveInfinity => x,
            0 => double.Epsilon,
            _ => FromBits(Bits(x) + Math.Sign(x)),
        };

        public static double BitDecrement(double x) => -BitIncrement(-x);

        public static int ILogB(double x)
        {
            if (x == 0 || !double.IsFinite(x))
            {
                return x == 0 ? int.MinValue : int.MaxValue;
            }

            int biased = (int)(Bits(Math.Abs(x)) >> FractionBits);
            return biased > 0 ? biased - ExponentBias : ILogB(x * PowerOfTwo(FractionBits)) - FractionBits;
        }

        public static double ScaleB(double x, int n)
        {
            if (x == 0 || !double.IsFinite(x))
            {
                return x;
            }

            // x is brought into [1, 2) and then to its place. Only the last product can round.
            int own = ILogB(x);
            int target = (int)Math.Max(2 * LeastExponent, Math.Min((long)own + n, 2 * ExponentBias));
            return TimesPowerOfTwo(TimesPowerOfTwo(x, -own), target);
        }

        // ln(x + √(x² − 1)), in a form that neither cancels near 1 nor overflows.
        public static double Acosh(double x) => x switch
        {
            < 1 => double.NaN,
            < LargeCosh => LogOfOnePlus(x - 1 + Math.Sqrt((x - 1) * (x + 1))),
            _ => Math.Log(x) + Constants.Ln2,
        };
    }

    // The quotient undoes the rounding of 1 + x.
    private static double LogOfOnePlus(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : Math.Log(sum) * (x / (sum - 1));
    }

    private static double TimesPowerOfTwo(double x, int n) => x * PowerOfTwo(n / 2) * PowerOfTwo(n - n / 2);

    private static double PowerOfTwo(int n) => FromBits((long)(n + ExponentBias) << FractionBits);

    private static long Bits(double x) => BitConverter.DoubleToInt64Bits(x);

    private static double FromBits(long bits) => BitConverter.Int64BitsToDouble(bits);

    private static ArgumentException Crossed() => new("The least value is above the greatest.");
}
