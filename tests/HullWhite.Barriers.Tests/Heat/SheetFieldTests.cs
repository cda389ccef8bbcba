using System.Numerics;
using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Tests.Heat;

/// <summary>
/// Sheets over steps of faint variance. A wall that moves by many deviations of each step counts only where it is
/// tightest, so the chance of surviving has a closed form.
/// </summary>
public class SheetFieldTests
{
    private const double FaintRate = 1e-10;

    [Theory]
    [InlineData(true, 10, 1e-3)]
    [InlineData(false, 10, 1e-3)]
    [InlineData(true, 10, -1e-3)]
    [InlineData(false, 10, -1e-3)]
    [InlineData(true, 300, 3e-3)]
    public void AWallThatOutrunsTheVarianceCountsWhereItIsTightest(bool goesForward, int dates, double advance)
    {
        using var arena = new Arena();
        var walls = new SteadyWall(dates, advance);
        Claim claim = Claim.Single(dates, walls.VarianceAt(dates), new Term(1, 0), arena);
        var timetable = new Timetable(walls, [claim], 1, null, default, arena, CancellationToken.None);
        RollPlan plan = RollEngine.PlanOf(timetable, new SolverSettings(1e-9), 1e-9, arena);
        var roll = new Roll(plan, new SheetField(plan, walls));
        Solution[] value = [goesForward ? default : roll.Backward()];
        if (goesForward)
        {
            roll.Forward(value);
        }

        WallPoint tightest = walls.At(advance > 0 ? dates : 1);
        Assert.Equal(Gaussian.Distribution(-tightest.Lower / Math.Sqrt(tightest.Variance)), value[0].Value, 1e-9);
    }

    /// <summary>A lower wall on the dates 1, 2, and so on. The variance is 1 on the first, and barely grows.</summary>
    private sealed class SteadyWall(int dates, double advance) : Walls
    {
        public override Watch Watch { get; } = new(1, dates, [.. Enumerable.Range(1, dates).Select(i => (double)i)]);

        public override ReadOnlySpan<double> Knots => [];

        public override double LongestSegment => double.PositiveInfinity;

        public override double VarianceAt(double time) => 1 + FaintRate * (time - 1);

        public override WallLanes At(Vector<double> times) => new(
            Vector<double>.One + FaintRate * (times - Vector<double>.One),
            times * advance - Vector.Create(1.7),
            Vector.Create(double.PositiveInfinity),
            default);
    }
}
