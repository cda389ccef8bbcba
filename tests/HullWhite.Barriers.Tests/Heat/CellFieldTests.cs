using System.Numerics;
using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Tests.Heat;

/// <summary>
/// Cells over steps of faint variance. A wall that moves by many deviations of each step counts only where it is
/// tightest, so the chance of surviving has a closed form.
/// </summary>
public class CellFieldTests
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
        var roll = new Roll(plan, new CellField(plan));
        Solution[] value = [goesForward ? default : roll.Backward()];
        if (goesForward)
        {
            roll.Forward(value);
        }

        WallPoint tightest = walls.At(advance > 0 ? dates : 1);
        Assert.Equal(Gaussian.Distribution(-tightest.Lower / Math.Sqrt(tightest.Variance)), value[0].Value, 1e-9);
    }

    /// <summary>
    /// A cut exponential has a closed form. The cases have a wide cell, a cell about as wide as the kernel, a cell far
    /// from the start under a kernel near the rounding of x, and a cell that is a point to the kernel.
    /// </summary>
    [Theory]
    [InlineData(0.2, 0.7, 2e-6)]
    [InlineData(0.2, 0.7, 0.01)]
    [InlineData(5, 5.5, 1e-16)]
    [InlineData(-1e-9, 2e-9, 0.3)]
    public void ACellDiffusesLikeTheExponentialThatItHolds(double from, double to, double age)
    {
        const double Growth = 3;
        var cell =
            SeriesCell.Of(new Interval(from, to), 0, 1, (_, x) => Vector.Exp((x - Vector.Create(from)) * Growth));
        double root = Math.Sqrt(age), size = Math.Min(1, (to - from) / root);
        foreach (double x
            in (double[])[from - 3 * root, from + 0.1 * root, 0.5 * (from + to), to - root, to + 2 * root])
        {
            // The middle of a very narrow interval stands for it, where the difference of two tails would cancel.
            double lower = (from - x) / root - Growth * root, upper = (to - x) / root - Growth * root;
            double mass = size < 1e-6 ? size * Gaussian.Density(0.5 * (lower + upper)) : Gaussian.Mass(lower, upper);
            double factor = Math.Exp(Growth * (x - from + 0.5 * Growth * age));
            double slope = factor * (Growth * mass + (Gaussian.Density(lower) - Gaussian.Density(upper)) / root);
            FieldPoint point = cell.DiffusedAt(0, x, age, spread: (8.5 + Growth * root) * root);
            Assert.Equal(factor * mass, point.Value, 1e-13 * size);
            Assert.Equal(slope, point.Slope, 1e-12 / Math.Min(root, 1));
        }
    }

    [Fact]
    public void AStoreFindsCellsByTheirReachAndTakesThemByTheirPlace()
    {
        var store = new CellStore(variance => variance);
        for (int i = 0; i < 1000; i++)
        {
            store.Add(new SeriesCell(i, i + 1, Variance: i == 3 ? 700 : 0.75, []));
        }

        var point = new Interval(600.5, 600.5);
        Assert.Equal([3, 599, 600, 601], store.Find(point.Meets).Select(cell => cell.From));
        Assert.Equal([600], store.Take(point).Select(cell => cell.From));
        Assert.Equal([3, 599, 601], store.Find(point.Meets).Select(cell => cell.From));
    }

    /// <summary>Whole shelves put their mixing off, and those at an end of the interval do not.</summary>
    [Fact]
    public void AStoreMixesRowsAsEachCellWouldByItself()
    {
        var random = new Random(1);
        var store = new CellStore(_ => 0);
        double[][] rows = [.. Enumerable.Range(0, 500).Select(_ => (double[])[random.NextDouble(), 1])];
        foreach (int i in Enumerable.Range(0, rows.Length).OrderBy(_ => random.Next()))
        {
            double[] series = [.. rows[i].SelectMany(row => Enumerable.Repeat(row, SeriesCell.Terms))];
            store.Add(new SeriesCell(i, i + 1, 0, series));
        }

        for (int round = 0; round < 20; round++)
        {
            (int from, int to, double share) = (random.Next(250), 250 + random.Next(250), random.NextDouble());
            var mixing = new RowMixing(2);
            mixing.Add(from: 0, to: 1, 1);
            mixing.Add(from: 1, to: 0, share);
            mixing.Add(from: 1, to: 1, 1 - share);
            store.Mix(new Interval(from + 0.5, to + 0.5), mixing);
            for (int i = from; i <= to; i++)
            {
                rows[i] = [share * rows[i][1], rows[i][0] + (1 - share) * rows[i][1]];
            }
        }

        Assert.Equal(
            rows.SelectMany(pair => pair),
            store.All.SelectMany(cell => (double[])[cell.Series(0)[^1], cell.Series(1)[0]]),
            (a, b) => Math.Abs(a - b) < 1e-13);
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
