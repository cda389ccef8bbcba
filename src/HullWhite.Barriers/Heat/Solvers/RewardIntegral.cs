using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The reward of one spell, integrated against the layers of a forward march: the density of first passage.
/// </summary>
internal sealed class RewardIntegral(Walls walls, Spell spell, Plan plan)
{
    // Fitted: derivatives of the density are measured in this share of a standard deviation, to keep them of its size.
    private const double UnitShare = 0.1;

    // Fitted: a wall is beside the start within this many standard deviations, and the reward on it is taken to change
    // at a steady rate for this share of the first piece of time.
    private const double Beside = 0.01;
    private const double SteadyShare = 1e-7;

    // Derived: the step for differences of second order, about the cube root of the rounding in a touch time.
    private const double DifferenceStep = 2e-6;

    // Fitted: the share of the goal that the quadrature on one part of a sheet may leave.
    private const double SheetShare = 1e-4;

    // Integrals against the density, and against its two derivatives by the start.
    private readonly double[] _integrals = new double[plan.Settings.Derivatives ? 3 : 1];
    private Baseline _baseline;

    /// <summary>In the units of <see cref="WorkLimit"/>.</summary>
    public long Work { get; private set; }

    public Solution Run()
    {
        Corridor corridor = spell.CorridorOf(walls, plan);
        (double, double) size = (plan.Scale, 2 * Rounding.Chain * plan.Scale);
        Work = corridor.Stages.Count;
        if (corridor.DeadFrom < spell.From)
        {
            return new Solution(0, TotalError.Of(0, size, atStake: 0, corridor.Errors, plan));
        }

        if (corridor.CertainTouch is { } first)
        {
            return AtCertainTouch(first);
        }

        double variance = walls.VarianceAt(spell.To), unit = UnitShare * Math.Min(Math.Sqrt(variance), 1);
        _baseline = plan.Settings.Derivatives ? FindBaseline(variance) : default;
        var march = new ForwardMarch(corridor, Batch.Empty(plan.Arena), plan, _integrals.Length, unit);
        march.Run(pastSettlements: true);
        Work += march.State.Work.Done;
        foreach (Layer layer in march.State.Field.History.Layers)
        {
            if (layer is WallLayer wall && wall.Segment.Start >= spell.From)
            {
                AddPanel(wall);
            }
            else if (layer is SheetLayer { Gate: { } gate } && (gate.End > spell.From || spell.From == 0))
            {
                AddSheet(layer, gate);
            }
        }

        double atStake = Spell.AtStake(_integrals[0], walls.Reward(spell.From).Amount);
        var solution =
            new Solution(
                _integrals[0], TotalError.Of(march.State.Budget.ErrorOf(0), size, atStake, corridor.Errors, plan));
        return (plan.Settings.Derivatives && unit > 0 ? solution + Derivatives(corridor, variance, unit) : solution)
            .Untilted(spell.Tilt);
    }

    /// <summary>
    /// The integrals of the reward less its baseline, and the baseline's own derivatives: those of the chance of a
    /// touch.
    /// </summary>
    private Solution Derivatives(Corridor corridor, double variance, double unit)
    {
        Solution survival = default;
        if (_baseline.Reward != 0)
        {
            Claim constant = Claim.Single(spell.To, variance, new Term(_baseline.Reward, 0), plan.Arena);
            survival = new BackwardMarch(corridor, Batch.Take([constant], 1, new Claim[1], plan.Arena)!, plan).Run()[0];
        }

        return new Solution(
            0, 0, _integrals[1] / unit - survival.Slope, _integrals[2] / unit / unit - survival.Curvature);
    }

    private Baseline FindBaseline(double variance)
    {
        if (spell.From > 0 || !walls.Watch.Covers(0))
        {
            return default;
        }

        WallPoint today = walls.At(0);
        Side side = -today.Lower < today.Upper ? Side.Lower : Side.Upper;
        if (!(Math.Abs(today[side]) < Beside * Math.Min(Math.Sqrt(variance), 1)))
        {
            return default;
        }

        double time = SteadyShare * Math.Min(spell.To, Search.NextAfter(walls.Knots, 0));
        double reward = RewardAt(0, today[side], 0);
        WallPoint soon = walls.At(time, spell.Tilt);
        return new Baseline(reward, side, time, (RewardAt(time, soon[side], soon.Variance) - reward) / time);
    }

    /// <summary>
    /// x is still certain when it is touched. Its derivatives, taken toward the wall, include the move of the touch in
    /// time.
    /// </summary>
    private Solution AtCertainTouch(Gate gate)
    {
        double step = gate.Lower >= 0 ? -DifferenceStep : DifferenceStep;
        double[] f = [.. Enumerable.Range(0, 4).Select(k => RewardOnGate(gate, k * step))];
        double slope = (4 * f[1] - 3 * f[0] - f[2]) / (2 * step);
        double curvature = (2 * f[0] - 5 * f[1] + 4 * f[2] - f[3]) / (step * step);
        return new Solution(f[0], Rounding.LongChain * f[0], slope, curvature).Untilted(spell.Tilt);
    }

    private Vector<double> RewardAt(Vector<double> times, Vector<double> x, Vector<double> variance)
    {
        (Vector<double> amount, Vector<double> slope) = walls.Reward(times);
        slope -= Vector.Create(spell.Tilt);
        return amount * Gaussian.Exp(-slope * Lanes.Fma(slope * 0.5, variance, x));
    }

    private double RewardAt(double time, double x, double variance) =>
        RewardAt(Vector.Create(time), Vector.Create(x), Vector.Create(variance)).ToScalar();

    private double RewardOnGate(Gate gate, double x) =>
        gate.TouchTime(x) is var time && (time > spell.From || spell.From == 0) ? RewardAt(time, x, gate.Variance) : 0;

    private void AddSheet(Layer sheet, Gate gate)
    {
        // The time of the touch, and so the reward, may jump at each place that the gate passed through.
        double start = sheet.Trace.StartPlace, width = sheet.Trace.Motion;
        double[] cuts = Search.SortedDistinct(
            [0, 1, .. gate.EarlierPlaces.Select(place => (place - start) / width).Where(u => u is > 0 and < 1)]);
        for (int channel = 0; channel < _integrals.Length; channel++)
        {
            double baseline = channel == 0 ? 0 : _baseline.Reward;
            double Integrand(double u) =>
                Chebyshev.Evaluate(sheet.Series(channel), u) * (RewardOnGate(gate, start + width * u) - baseline);
            for (int k = 1; k < cuts.Length; k++)
            {
                plan.Settings.Cancellation.ThrowIfCancellationRequested();
                _integrals[channel] +=
                    GaussRule.Finest.Integrate(Integrand, cuts[k - 1], cuts[k], SheetShare * plan.Goal);
            }
        }
    }

    private void AddPanel(WallLayer layer)
    {
        Segment segment = layer.Segment;
        GaussRule rule = GaussRule.With(layer.Series(0).Length + GaussRule.Step);
        for (int i = 0; i < rule.NodeLanes.Length; i++)
        {
            Vector<double> u = rule.NodeLanes[i], position = layer.Map.At(u);
            Vector<double> times = Lanes.Fma(position, segment.Length, segment.Start);
            Vector<double> x = Horner.Value(segment.Wall(layer.Side), position);
            Vector<double> variance = Horner.Value(segment.Variance, position);
            Vector<long> isFollowed = Vector.LessThan(x * x, variance * (Plan.Farthest * Plan.Farthest));
            Vector<double> reward =
                Vector.ConditionalSelect(isFollowed, RewardAt(times, x, variance), Vector.Create(_baseline.Reward));
            Vector<long> isSteady =
                Vector.LessThan(times, Vector.Create(layer.Side == _baseline.Side ? _baseline.Until : 0));
            Vector<double> excess =
                Vector.ConditionalSelect(isSteady, times * _baseline.Rate, reward - Vector.Create(_baseline.Reward));
            for (int channel = 0; channel < _integrals.Length; channel++)
            {
                _integrals[channel] += Vector.Dot(
                    (channel == 0 ? reward : excess) * rule.WeightLanes[i],
                    Chebyshev.Evaluate(layer.Series(channel), u));
            }
        }
    }

    /// <summary>
    /// Beside a wall the density's derivatives are huge and cancel. So they are integrated against the reward less its
    /// value on that wall today; and up to a tiny time that difference, which would be all rounding, grows at a steady
    /// rate.
    /// </summary>
    private readonly record struct Baseline(double Reward, Side Side, double Until, double Rate);
}
