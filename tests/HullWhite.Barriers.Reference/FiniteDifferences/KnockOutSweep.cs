namespace HullWhite.Barriers.Reference;

/// <summary>Rolls a knock-out back from expiry to today, one smooth stretch at a time, through its decisions.</summary>
internal sealed class KnockOutSweep
{
    private const int RannacherSteps = 2;
    private const int LeastSteps = 4;

    private readonly TermSheet sheet;
    private readonly ShortRateModel model;
    private readonly BarrierInRate barrier;
    private readonly ILookup<double, Decision> decisions;
    private readonly double[] cuts;
    private readonly MovingGrid grid;
    private readonly int[] stepCounts;

    public KnockOutSweep(TermSheet sheet, Resolution resolution)
    {
        var (spaceNodes, timeSteps, refinement) = resolution;
        ArgumentOutOfRangeException.ThrowIfLessThan(spaceNodes, 4);
        ArgumentOutOfRangeException.ThrowIfLessThan(timeSteps, 1);
        this.sheet = sheet;
        model = sheet.Model;
        barrier = new(sheet);
        decisions = sheet.Decisions.Reverse().ToLookup(decision => decision.Time);
        cuts = barrier.Cuts();
        grid = new(model, cuts, spaceNodes * refinement);

        // Every stretch starts rough, so a short one needs more than its share by length.
        double[] shares = [.. cuts.Zip(cuts[1..], (start, end) => Math.Sqrt(end - start))];
        double total = shares.Sum();
        stepCounts =
            [.. shares.Select(share => refinement * Math.Max(LeastSteps, (int)Math.Round(timeSteps * share / total)))];
    }

    /// <summary>For each time of a decision, once priced, the deviations at which it changes branch.</summary>
    public Dictionary<double, double[]> Boundaries { get; } = [];

    /// <summary>For each cut, once priced, the contract's worth just after its decisions.</summary>
    public Dictionary<double, Func<double, double>> After { get; } = [];

    public double Price()
    {
        Func<double, Outcome> survivor = Decided(sheet.Expiry, _ => 0);
        Interval untouched = barrier.At(sheet.Expiry);
        Interval after = Interval.Everything;
        Slice? slice = null;
        for (int stretch = stepCounts.Length - 1; stretch >= 0; stretch--)
        {
            double start = cuts[stretch];
            double end = cuts[stretch + 1];
            Interval before = barrier.During(start, end, end);
            bool jumps = slice is null || decisions.Contains(end) || !before.Matches(after)
                || !before.Matches(untouched.Intersect(after));
            slice = jumps ? Projected(survivor, untouched, after, end, grid.Nodes(before)) : slice!;
            slice = RollBack(slice, start, stepCounts[stretch], jumps ? RannacherSteps : 0);
            after = barrier.During(start, end, start);
            survivor = Decided(start, Knocked(slice.At, after, start));
            untouched = barrier.At(start);
        }

        return Knocked(x => survivor(x).Value, untouched, 0)(sheet.RateMove);
    }

    /// <summary>Where the branch changes, however often within a cell, unless it changes back there.</summary>
    private static IEnumerable<double> BranchChanges(Func<double, Outcome> function, double[] nodes)
    {
        int[] branches = Array.ConvertAll(nodes, node => function(node).Branch);
        for (int cell = 1; cell < nodes.Length; cell++)
        {
            double left = nodes[cell - 1];
            for (int branch = branches[cell - 1]; branch != branches[cell]; branch = function(left).Branch)
            {
                int known = branch;
                double change = Bisection.Threshold(x => function(x).Branch != known, left, nodes[cell]);
                yield return change;
                left = Math.Min(nodes[cell], change + 1e-9 * (nodes[cell] - nodes[cell - 1]));
            }
        }
    }

    /// <summary>The solution just before the decisions of a time, from the solution just after.</summary>
    private Func<double, Outcome> Decided(double time, Func<double, double> after)
    {
        Decision[] latestFirst = [.. decisions[time]];
        double discount = model.ShiftDiscount(time);
        Func<double, double> worth = After[time] = x => after(x) / discount;
        return x =>
        {
            var outcome = new Outcome(worth(x));
            foreach (Decision decision in latestFirst)
            {
                Outcome earlier = decision.Before(x, outcome.Value);
                outcome = earlier with { Branch = 4 * outcome.Branch + earlier.Branch };
            }

            return outcome with { Value = outcome.Value * discount };
        };
    }

    private Slice Projected(
        Func<double, Outcome> survivor, Interval untouched, Interval after, double time, double[] nodes)
    {
        double[] kinks = Boundaries[time] = decisions.Contains(time) ? [.. BranchChanges(survivor, nodes)] : [];
        double[] values = new CubicMesh(nodes).Project(
            Knocked(x => survivor(x).Value, untouched, time),
            [untouched.Low, untouched.High, after.Low, after.High, .. kinks]);
        values[0] = Rebate(time)(nodes[0]);
        values[^1] = Rebate(time)(nodes[^1]);
        return new(time, nodes, values);
    }

    // Steps grow like the square root of the time run. Rannacher's damping takes the first ones as two Euler halves.
    private Slice RollBack(Slice slice, double start, int steps, int dampedSteps)
    {
        double end = slice.Time;
        for (int step = 1; step <= steps; step++)
        {
            double time = step == steps ? start : end - (end - start) * Math.Pow((double)step / steps, 2);
            slice = step <= dampedSteps
                ? Step(Step(slice, (slice.Time + time) / 2, 1), time, 1)
                : Step(slice, time, 0.5);
        }

        return slice;

        Slice Step(Slice from, double time, double implicitness) =>
            from.StepBack(sheet, time, grid.Nodes(barrier.During(start, end, time)), Rebate(time), implicitness);
    }

    private Func<double, double> Knocked(Func<double, double> survivor, Interval untouched, double time)
    {
        Func<double, double> rebate = Rebate(time);
        return x => untouched.Contains(x) ? survivor(x) : rebate(x);
    }

    // It also stands at an end of the grid that is no barrier, which is too far out to matter.
    private Func<double, double> Rebate(double time)
    {
        Bond unit = model.Bond(time, sheet.PaysRebateAtHit ? time : sheet.Expiry);
        return (sheet.Barrier.Rebate * model.ShiftDiscount(time) * unit).Price;
    }
}
