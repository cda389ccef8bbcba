namespace HullWhite.Barriers.Reference;

/// <summary>Rolls a knock-out back from expiry to today, one smooth stretch at a time.</summary>
/// <remarks>The refinement multiplies the cells and the steps of every stretch exactly, as extrapolation needs.</remarks>
internal sealed class KnockOutSweep
{
    private const int RannacherSteps = 2;
    private const int LeastSteps = 4;

    private readonly Trade trade;
    private readonly ShortRateModel model;
    private readonly BarrierInRate barrier;
    private readonly double[] cuts;
    private readonly MovingGrid grid;
    private readonly int[] stepCounts;

    public KnockOutSweep(Trade trade, ShortRateModel model, int spaceNodes, int timeSteps, int refinement)
    {
        this.trade = trade;
        this.model = model;
        barrier = new(model, trade.Barrier, trade.Payoff.Expiry);
        cuts = barrier.Cuts();
        grid = new(model, cuts, spaceNodes * refinement);

        // Every stretch starts rough, so a short one needs more than its share by length.
        double[] shares = [.. cuts.Zip(cuts[1..], (start, end) => Math.Sqrt(end - start))];
        double total = shares.Sum();
        stepCounts = [.. shares.Select(share => refinement * Math.Max(LeastSteps, (int)Math.Round(timeSteps * share / total)))];
    }

    /// <summary>The price, with an extra amount paid at expiry if the barrier was never touched.</summary>
    public double Price(double survivalBonus)
    {
        ExerciseRight payoff = trade.Payoff;
        Func<double, double> worth = Flow.Worth(payoff.Flows, model, payoff.Expiry);
        double discount = model.ShiftDiscount(payoff.Expiry);
        Func<double, double> survivor = x => discount * (payoff.Exercise(worth(x)) + survivalBonus);
        Interval untouched = barrier.At(payoff.Expiry);
        Slice? slice = null;
        for (int stretch = stepCounts.Length - 1; stretch >= 0; stretch--)
        {
            double start = cuts[stretch], end = cuts[stretch + 1];
            Interval before = barrier.During(start, end, end);
            bool jumps = slice is null || !before.Matches(untouched) || !before.Matches(barrier.During(end, cuts[stretch + 2], end));
            if (jumps)
            {
                double[] nodes = grid.Nodes(before);
                double[] kinks = slice is null ? SignChanges(worth, nodes) : [];
                slice = new(end, nodes, new CubicMesh(nodes).Project(Knocked(survivor, untouched, end), [untouched.Low, untouched.High, .. kinks]));
                slice.Values[0] = Rebate(end)(nodes[0]);
                slice.Values[^1] = Rebate(end)(nodes[^1]);
            }

            slice = RollBack(slice!, start, stepCounts[stretch], jumps ? RannacherSteps : 0);
            survivor = slice.At;
            untouched = barrier.At(start).Intersect(barrier.During(start, end, start));
        }

        return Knocked(survivor, untouched, 0)(trade.RateMove);
    }

    private static double[] SignChanges(Func<double, double> function, double[] nodes) =>
    [
        .. nodes.Zip(nodes[1..], (left, right) => (Left: left, Right: right, Positive: function(right) > 0))
            .Where(cell => function(cell.Left) > 0 != cell.Positive)
            .Select(cell => Bisection.Threshold(x => function(x) > 0 == cell.Positive, cell.Left, cell.Right)),
    ];

    // Steps grow like the square root of the time run. Rannacher's damping takes the first ones as two Euler halves.
    private Slice RollBack(Slice slice, double start, int steps, int dampedSteps)
    {
        double end = slice.Time;
        for (int step = 1; step <= steps; step++)
        {
            double time = step == steps ? start : end - (end - start) * Math.Pow((double)step / steps, 2);
            slice = step <= dampedSteps ? Step(Step(slice, (slice.Time + time) / 2, 1), time, 1) : Step(slice, time, 0.5);
        }

        return slice;

        Slice Step(Slice from, double time, double implicitness) =>
            from.StepBack(model.Terms, time, grid.Nodes(barrier.During(start, end, time)), Rebate(time), implicitness);
    }

    private Func<double, double> Knocked(Func<double, double> survivor, Interval untouched, double time)
    {
        Func<double, double> rebate = Rebate(time);
        return x => untouched.Contains(x) ? survivor(x) : rebate(x);
    }

    // It also stands at an end of the grid that is no barrier, which is too far out to matter.
    private Func<double, double> Rebate(double time) =>
        Flow.Worth([new(trade.PaysRebateAtHit ? time : trade.Payoff.Expiry, trade.Barrier.Rebate * model.ShiftDiscount(time))], model, time);
}
