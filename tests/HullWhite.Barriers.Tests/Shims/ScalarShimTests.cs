using HullWhite.Barriers.Shims;
using static HullWhite.Barriers.Tests.Shims.Samples;

namespace HullWhite.Barriers.Tests.Shims;

public class ScalarShimTests
{
    [Fact]
    public void FunctionsOfTheBitsAreExact() => Assert.All(Numbers, x =>
    {
        AssertSame(Math.BitIncrement(x), MathShims.BitIncrement(x));
        AssertSame(Math.BitDecrement(x), MathShims.BitDecrement(x));
        Assert.Equal(Math.ILogB(x), MathShims.ILogB(x));
        Assert.Equal(double.IsFinite(x), DoubleShims.IsFinite(x));
    });

    [Fact]
    public void ScalingIsExactThroughUnderflowAndOverflow()
    {
        int[] powers = [int.MinValue, -2100, -1075, -1074, -1030, -1, 0, 1, 52, 1023, 1024, 2097, int.MaxValue];
        Assert.All(Numbers, x => Array.ForEach(powers, n => AssertSame(Math.ScaleB(x, n), MathShims.ScaleB(x, n))));
    }

    [Fact]
    public void FunctionsOfTwoNumbersAreExact() => Assert.All(Pairs, pair =>
    {
        (double x, double y) = pair;
        AssertSame(Math.CopySign(x, y), MathShims.CopySign(x, y));
        AssertSame(double.MinNumber(x, y), DoubleShims.MinNumber(x, y));
        AssertSame(double.MaxNumber(x, y), DoubleShims.MaxNumber(x, y));
        AssertSame(Math.Clamp(x, -Math.Abs(y), Math.Abs(y)), MathShims.Clamp(x, -Math.Abs(y), Math.Abs(y)));

        // .NET leaves NaN and the sign of zero to the hardware.
        if (x < y || x > y)
        {
            AssertSame(double.MinNative(x, y), DoubleShims.MinNative(x, y));
            AssertSame(double.MaxNative(x, y), DoubleShims.MaxNative(x, y));
        }
    });

    [Fact]
    public void TranscendentalFunctionsAgreeToRounding() => Assert.All(Numbers, x =>
    {
        AssertClose(Math.Acosh(x), MathShims.Acosh(x));
        AssertClose(double.SinPi(x), DoubleShims.SinPi(x));
        AssertClose(double.CosPi(x), DoubleShims.CosPi(x));
    });

    [Fact]
    public void UnfusedProductsAgreeToRounding() => Assert.All(Numbers.Where(x => x is > 0 and < 1), x =>
    {
        AssertClose(Math.FusedMultiplyAdd(x, 0.3, 0.7), DoubleShims.MultiplyAddEstimate(x, 0.3, 0.7));
        AssertClose(double.Lerp(0.3, 0.7, x), DoubleShims.Lerp(0.3, 0.7, x));
        AssertSame(x, DoubleShims.Lerp(x, 0.7, 0));
        AssertSame(x, DoubleShims.Lerp(0.7, x, 1));
    });

    [Fact]
    public void IntegersAreTruncatedAndClamped() => Assert.All(Numbers.Where(x => Math.Abs(x) < int.MaxValue), x =>
    {
        Assert.Equal(double.ConvertToIntegerNative<long>(x), DoubleShims.ConvertToIntegerNative<long>(x));
        Assert.Equal(Math.Clamp((int)x, -1, 2), MathShims.Clamp((int)x, -1, 2));
    });

    [Fact]
    public void CrossedBoundsAreRefused()
    {
        Assert.Throws<ArgumentException>(() => MathShims.Clamp(0.5, 1, 0));
        Assert.Throws<ArgumentException>(() => MathShims.Clamp(0, 1, 0));
    }

    // Three units in the last place, so a zero must be exact.
    private static void AssertClose(double expected, double actual) => Assert.Equal(
        expected, actual, double.IsFinite(expected) && expected != 0 ? 3 * LastPlace(Math.Abs(expected)) : 0);

    private static double LastPlace(double size) => Math.BitIncrement(size) - size;
}
