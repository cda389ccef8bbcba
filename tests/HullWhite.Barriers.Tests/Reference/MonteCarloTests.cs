using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Reference;

public class MonteCarloTests
{
    // A price made of touches too rare for any path to see has a standard error that means nothing.
    private const double RareEvents = 1e-7;

    private static readonly ReferenceCase ZeroStrikeCall = StoredCases.Find("limit-strike-zero");

    [Theory]
    [MemberData(nameof(StoredCases.Files), MemberType = typeof(StoredCases))]
    public void MatchesEveryStoredPrice(string file) => Assert.All(CaseFile.Load(file), entry =>
    {
        // A small price rests on few paths, and needs more of them for its standard error to be right.
        int paths = entry.Expected!.Price is > 0 and < 1e-4 ? 30_000 : 2000;
        var (price, error) = MonteCarlo.Price(entry, paths, steps: 50, seed: 1);
        Assert.Equal(entry.Expected.Price, price, 4 * error + RareEvents);
    });

    [Fact]
    public void TheSeedFixesTheResult()
    {
        Assert.Equal(
            MonteCarlo.Price(ZeroStrikeCall, 100, 10, seed: 1), MonteCarlo.Price(ZeroStrikeCall, 100, 10, seed: 1));
        Assert.NotEqual(
            MonteCarlo.Price(ZeroStrikeCall, 100, 10, seed: 1), MonteCarlo.Price(ZeroStrikeCall, 100, 10, seed: 2));
    }

    [Theory]
    [InlineData(200)]
    [InlineData(3200)]
    public void TheStandardErrorIsTheTrueErrorAndFallsLikeTheRootOfThePaths(int paths)
    {
        var runs =
            Enumerable.Range(0, 60).Select(seed => MonteCarlo.Price(ZeroStrikeCall, paths, steps: 4, seed)).ToArray();
        double trueError = Math.Sqrt(runs.Average(run => Math.Pow(run.Price - ZeroStrikeCall.Expected!.Price, 2)));
        Assert.InRange(trueError / runs.Average(run => run.StandardError), 0.7, 1.3);
        double atManyPaths = MonteCarlo.Price(ZeroStrikeCall, 16 * paths, steps: 4, seed: 0).StandardError;
        Assert.InRange(runs.Average(run => run.StandardError) / atManyPaths, 3.6, 4.4);
    }

    // Receiving the level at the hit, or else the bond at expiry, is the same as holding the bond.
    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0.003, 0, 0.003)]
    [InlineData(0, 0.003, 0)]
    public void ARebateOfTheLevelAtTheHitReplicatesTheBondWithoutVolatility(double early, double middle, double late)
    {
        const double Level = 0.875;
        ReferenceCase entry = WithVolatilities(early, middle, late) with
        {
            Barrier = ZeroStrikeCall.Barrier with { Upper = Level, Rebate = Level, RebateAt = "hit" },
        };
        var (price, error) = MonteCarlo.Price(entry, paths: 20_000, steps: 20, seed: 1);
        Assert.Equal(new ShortRateModel(entry.Model, 5).Discount(5), price, 4 * error + 1e-6);
    }

    // With no volatility the bond only rises, so its highest point on that stretch is the last.
    [Fact]
    public void AStillLastStretchIsOneMonitoringDate()
    {
        ReferenceCase entry = WithVolatilities(0, 0.01, 0);
        ReferenceCase watchedWhileStill = entry with { Barrier = entry.Barrier with { Window = [0.7, 1] } };
        double expected =
            CrankNicolson.Extrapolated(entry with { Barrier = entry.Barrier with { Dates = [1] } }, 200, 50);
        var (price, error) = MonteCarlo.Price(watchedWhileStill, paths: 40_000, steps: 5, seed: 1);
        Assert.Equal(expected, price, 4 * error);
    }

    private static ReferenceCase WithVolatilities(params double[] values) =>
        ZeroStrikeCall with
        {
            Model =
                ZeroStrikeCall.Model with { Volatility = new("piecewiseConstant", Times: [0.3, 0.7], Values: values) },
        };
}
