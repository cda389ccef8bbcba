using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Rivals;

public class RivalTests
{
    private static readonly KnockOutProblem Trade = KnockOutProblem.Trade();

    [Fact]
    public void EveryPdeRivalMatchesThePaper()
    {
        double[] expected = [.. CaseFile.Load("paper").Select(entry => entry.Expected!.Price)];
        Assert.All(TunedRivals.ForPaper, rival => AssertClose(expected, rival, KnockOutProblem.Paper()));
    }

    // Nine strikes fill more than one vector, and some lie beyond the barrier.
    [Theory]
    [InlineData(0.93, true, 1)]
    [InlineData(0.93, true, 9)]
    [InlineData(0.93, false, 9)]
    [InlineData(0.68, true, 2)]
    [InlineData(0.68, false, 2)]
    public void EveryPdeRivalMatchesTheReferenceAroundTheTrade(double level, bool isCall, int strikes)
    {
        KnockOutProblem problem = Trade with
        {
            Level = level,
            IsCall = isCall,
            Strikes = [.. Enumerable.Range(0, strikes).Select(i => 0.82 + 0.02 * i)],
            Expiries = strikes == 2 ? [2.5, 5] : [5],
        };
        double[] expected = [.. problem.Cases().Select(entry => CrankNicolson.Extrapolated(entry, 200, 200))];
        Assert.All(TunedRivals.ForTrade, rival => AssertClose(expected, rival, problem));
    }

    [Fact]
    public void TheTreeIsWithinAFewPercentWhenTheVolatilityIsConstant()
    {
        KnockOutProblem problem = Trade with { Model = Trade.Model with { Volatility = 0.01 } };
        double expected = CrankNicolson.Extrapolated(problem.Cases()[0], 100, 100);
        Assert.Equal(expected, new QLNetTree().Price(problem, new(0, 400))[0], 0.06 * expected);
    }

    [Fact]
    public void AModelWithoutClosedFormsIsRefused() =>
        Assert.Throws<NotSupportedException>(
            () => TunedRivals.CrankNicolson.Price(
                Trade with { Model = Trade.Model with { MeanReversion = 0 } }, new(20, 20)));

    private static void AssertClose(double[] expected, IRival rival, KnockOutProblem problem)
    {
        var (nodes, tolerance) =
            rival.Name.Contains("richardson", StringComparison.Ordinal) ? (150, 1e-7) : (400, 1e-5);
        double[] prices = rival.Price(problem, rival.Ladder.First(grid => grid.SpaceNodes >= nodes));
        Assert.Equal(expected, prices, (one, other) => Math.Abs(one - other) <= tolerance);
    }
}
