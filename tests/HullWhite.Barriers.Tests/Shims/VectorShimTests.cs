using System.Numerics;
using HullWhite.Barriers.Shims;
using static HullWhite.Barriers.Tests.Shims.Samples;

namespace HullWhite.Barriers.Tests.Shims;

public class VectorShimTests
{
    private static readonly Vector<double> Three = Vector.Create(3.0);

    [Fact]
    public void FunctionsOfOneVectorAreExact() => Assert.All(Windows(Numbers), x =>
    {
        Assert.Equal(Vector.AsVectorInt64(Vector.IsFinite(x)), Vector.AsVectorInt64(VectorShims.IsFinite(x)));
        Assert.Equal(Vector.Clamp(x, -Three, Three), VectorShims.Clamp(x, -Three, Three));
        Assert.Equal(x / 3, VectorShims.op_Division(x, 3));
        Assert.Equal(Vector.Create(x[0]), VectorShims.Create(x[0]));
        Assert.Equal(Vector.CreateScalar(x[0]), VectorShims.CreateScalar(x[0]));
        AssertSame(x.ToScalar(), VectorShims.ToScalar(x));
        AssertEachLane(lane => Math.Exp(x[lane]), VectorShims.Exp(x));
        AssertEachLane(lane => Math.Log(x[lane]), VectorShims.Log(x));
        AssertEachLane(lane => x[lane] * 3 + 1, VectorShims.MultiplyAddEstimate(x, Three, Vector<double>.One));
    });

    [Fact]
    public void LeastAndGreatestAreExact() => Assert.All(Windows(Edges), x => Assert.All(Windows(Edges), y =>
    {
        Assert.Equal(Vector.MinNumber(x, y), VectorShims.MinNumber(x, y));
        Assert.Equal(Vector.MaxNumber(x, y), VectorShims.MaxNumber(x, y));
        AssertEachLane(lane => DoubleShims.MinNative(x[lane], y[lane]), VectorShims.MinNative(x, y));
        AssertEachLane(lane => DoubleShims.MaxNative(x[lane], y[lane]), VectorShims.MaxNative(x, y));
    }));

    [Fact]
    public void EveryShiftIsExact() => Assert.All(Windows(Numbers).Select(Vector.AsVectorInt64), bits =>
    {
        for (int count = 0; count < 64; count++)
        {
            Assert.True(Vector.ShiftLeft(bits, count) == VectorShims.ShiftLeft(bits, count));
        }
    });

    [Fact]
    public void EveryLaneIsNumberedAndSummed()
    {
        Vector<double> powers = Vector.Create<double>([1, 2, 4, 8, 16, 32, 64, 128]);
        Assert.Equal(Vector<double>.Indices, VectorShims.get_Indices());
        Assert.Equal(Vector.Sum(powers), VectorShims.Sum(powers));
    }

    [Fact]
    public void OnlyWholeVectorsAreReadAndWritten()
    {
        int width = Vector<double>.Count;
        double[] expected = new double[2 * width], actual = new double[2 * width];
        Vector.Create<double>(Sizes(width)).CopyTo(expected.AsSpan(1));
        VectorShims.CopyTo(VectorShims.Create<double>(Sizes(width)), actual.AsSpan(1));
        Assert.Equal(expected, actual);
        Assert.Throws<IndexOutOfRangeException>(() => VectorShims.Create<double>(Sizes(width - 1)));
        Assert.Throws<IndexOutOfRangeException>(() => VectorShims.CopyTo(Three, Sizes(width - 1)));

        static double[] Sizes(int count) => [.. Enumerable.Range(1, count).Select(i => (double)i)];
    }

    private static IEnumerable<Vector<double>> Windows(double[] numbers) =>
        Enumerable.Range(0, numbers.Length - Vector<double>.Count + 1).Select(i => new Vector<double>(numbers, i));

    private static void AssertEachLane(Func<int, double> expected, Vector<double> actual)
    {
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            AssertSame(expected(lane), actual[lane]);
        }
    }
}
