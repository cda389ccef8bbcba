using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>The value of <see cref="Walls.Reward"/> paid at the first touch, which is not at the start: its integral against the first-passage density.</summary>
internal sealed class TouchReward
{
    private const int MostSpells = 4096;

    // Each spell marches from today, within its own limit. No further one starts after this much work in all.
    private const long MostWork = 100_000;
    private readonly Walls _walls;
    private readonly double _from;
    private readonly double _to;
    private readonly double _tilt;
    private readonly Plan _plan;

    // Integrals against the density, and against its two derivatives by the start.
    private readonly double[] _integrals = new double[3];
    private Baseline _baseline;
    private long _work;

    private TouchReward(Walls walls, double from, double to, Plan plan) => (_walls, _from, _to, _tilt, _plan) = (walls, from, to, walls.Reward(to).Slope, plan);

    public static Solution Solve(Walls walls, double horizon, SolverSettings settings)
    {
        List<double> ends = [0];
        if (!TrySplit(walls, 0, Math.Min(horizon, walls.Watch.To), ends))
        {
            return new Solution(0, double.PositiveInfinity);
        }

        settings = settings with { Tolerance = settings.Tolerance / (ends.Count - 1), Scheme = QuadratureScheme.Spectral };
        Solution total = default;
        long work = 0;
        for (int spell = 1; spell < ends.Count; spell++)
        {
            if (work > MostWork)
            {
                return total with { Error = double.PositiveInfinity };
            }

            (double from, double to) = (ends[spell - 1], ends[spell]);
            double scale = Math.Max(walls.Reward(from).Amount, walls.Reward(to).Amount), steepness = Math.Min(Steepness(walls, from, to), Plan.MaxSteepness);
            using var arena = new Arena();
            Solution part = default;
            for (Plan? plan = new(settings, scale, steepness, isFine: settings.Derivatives, arena); plan is not null; plan = plan.Accepts(part.Error) ? null : plan.Finer())
            {
                var attempt = new TouchReward(walls, from, to, plan);
                part = attempt.Run();
                work += attempt._work;
            }

            total += part;
        }

        return total;
    }

    /// <summary>Cuts time into spells on each of which one measure keeps the reward mild. At market volatilities there is one.</summary>
    private static bool TrySplit(Walls walls, double from, double to, List<double> ends)
    {
        if (Steepness(walls, from, to) > Plan.MaxSteepness)
        {
            return ends.Count < MostSpells && to - from > 1e-12 && TrySplit(walls, from, 0.5 * (from + to), ends) && TrySplit(walls, 0.5 * (from + to), to, ends);
        }

        ends.Add(to);
        return true;
    }

    private static double Steepness(Walls walls, double from, double to)
    {
        double steepness = 0, tilt = walls.Reward(to).Slope;
        for (int i = 0; i < 6; i++)
        {
            double time = from + (to - from) * i / 6;
            steepness = Math.Max(steepness, Math.Abs(walls.Reward(time).Slope - tilt) * Math.Sqrt(walls.VarianceAt(time)));
        }

        return steepness;
    }

    private Solution Run()
    {
        var corridor = new Corridor(_walls, _tilt, _to, _plan, extraKnot: _from);
        _work = corridor.Stages.Count;
        if (corridor.DeadFrom < _from)
        {
            return new Solution(0, _plan.BaseError * _plan.Scale + corridor.Errors.For(_plan.Scale, atStake: 0));
        }

        if (corridor.Stages is [Gate { Variance: 0 } first, ..] && (first.Lower >= 0 || first.Upper <= 0))
        {
            return AtCertainTouch(first);
        }

        double variance = _walls.VarianceAt(_to), unit = 0.1 * Math.Min(Math.Sqrt(variance), 1);
        _baseline = _plan.Settings.Derivatives ? FindBaseline(variance) : default;
        March march = March.Forward(corridor, _plan.Settings.Derivatives ? 3 : 1, unit, variance, _plan);
        var points = new PointSources(march.Field.Channels, _plan.Arena);
        foreach (Stage stage in corridor.Stages)
        {
            if (stage is Gate gate)
            {
                march.Cross(gate);

                // Timing the touches is dear, and a gate of an earlier spell pays nothing in this one.
                foreach (Layer sheet in gate.End > _from || _from == 0 ? march.Latest : [])
                {
                    AddSheet(sheet, gate, march.Field.Channels);
                }

                continue;
            }

            for (march.Enter((Segment)stage); march.Advance();)
            {
                foreach (Layer layer in march.Latest)
                {
                    AddPanel((WallLayer)layer, points);
                }
            }
        }

        _work += march.Budget.Work;

        // A touch that is all but certain to come at once leaves little at stake, as does one that is all but impossible.
        double atStake = Math.Min(Math.Abs(_integrals[0]), Math.Abs(_integrals[0] - _walls.Reward(_from).Amount));
        var solution = new Solution(_integrals[0], march.Budget.ErrorOf(0) + (_plan.BaseError + 4e-15) * _plan.Scale + corridor.Errors.For(_plan.Scale, atStake));
        return (_plan.Settings.Derivatives && unit > 0 ? solution + Derivatives(corridor, variance, unit) : solution).Untilted(_tilt);
    }

    /// <summary>The integrals of the reward less its baseline, and the baseline's own derivatives, which are those of the chance of a touch.</summary>
    private Solution Derivatives(Corridor corridor, double variance, double unit)
    {
        Span<Solution> survival = [default];
        if (_baseline.Reward != 0)
        {
            BackwardSolve.Run(corridor, new[] { Claim.Single(_to, variance, new Term(_baseline.Reward, 0), _plan.Arena) }, _plan, survival);
        }

        return new Solution(0, 0, _integrals[1] / unit - survival[0].Slope, _integrals[2] / unit / unit - survival[0].Curvature);
    }

    private Baseline FindBaseline(double variance)
    {
        if (_from > 0 || !_walls.Watch.Covers(0))
        {
            return default;
        }

        WallPoint today = _walls.At(0);
        Side side = -today.Lower < today.Upper ? Side.Lower : Side.Upper;
        if (!(Math.Abs(today[side]) < 0.01 * Math.Min(Math.Sqrt(variance), 1)))
        {
            return default;
        }

        double time = 1e-7 * Math.Min(_to, _walls.Knots is [> 0 and var knot, ..] ? knot : _to), reward = RewardAt(0, today[side], 0);
        WallPoint soon = _walls.At(time).Tilted(_tilt);
        return new Baseline(reward, side, time, (RewardAt(time, soon[side], soon.Variance) - reward) / time);
    }

    /// <summary>x is still certain when it is touched. Its derivatives, taken toward the wall, include the move of the touch in time.</summary>
    private Solution AtCertainTouch(Gate gate)
    {
        double step = gate.Lower >= 0 ? -2e-6 : 2e-6;
        (double a, double b, double c, double d) = (RewardOnGate(gate, 0), RewardOnGate(gate, step), RewardOnGate(gate, 2 * step), RewardOnGate(gate, 3 * step));
        return new Solution(a, 1e-14 * a, (4 * b - 3 * a - c) / (2 * step), (2 * a - 5 * b + 4 * c - d) / (step * step)).Untilted(_tilt);
    }

    private double RewardAt(double time, double x, double variance)
    {
        Term reward = _walls.Reward(time);
        return (reward with { Slope = reward.Slope - _tilt }).At(x, variance);
    }

    private double RewardOnGate(Gate gate, double x) => gate.TouchTime(x) is var time && (time > _from || _from == 0) ? RewardAt(time, x, gate.Variance) : 0;

    private void AddSheet(Layer sheet, Gate gate, int channels)
    {
        // The time of the touch, and so the reward, may jump at each level that the gate passed through.
        double[] cuts = Search.SortedDistinct([0, 1, .. gate.Levels.Select(level => (level - sheet.StartPlace) / (sheet.EndPlace - sheet.StartPlace)).Where(x => x is > 0 and < 1)]);
        for (int channel = 0; channel < channels; channel++)
        {
            double baseline = channel == 0 ? 0 : _baseline.Reward;
            double Integrand(double x) => Chebyshev.Evaluate(sheet.Series(channel), x) * (RewardOnGate(gate, double.Lerp(sheet.StartPlace, sheet.EndPlace, x)) - baseline);
            _integrals[channel] += cuts.Zip(cuts[1..], (from, to) => GaussRule.Sixteen.Integrate(Integrand, from, to, 1e-4 * _plan.Goal)).Sum();
        }
    }

    private void AddPanel(WallLayer layer, PointSources points)
    {
        GaussRule rule = layer.Rule;
        points.Truncate(0);
        layer.AppendPlain(0, points);
        for (int i = 0; i < rule.Count && layer.Segment.Start >= _from; i++)
        {
            double time = layer.Segment.TimeAt(layer.Map.At(Vector.Create(1 - rule.Nodes[i])).ToScalar());
            double reward = Math.Abs(points.Places[i]) < Plan.Farthest * Math.Sqrt(points.Clocks[i]) ? RewardAt(time, points.Places[i], points.Clocks[i]) : _baseline.Reward;
            double excess = time < _baseline.Until && layer.Side == _baseline.Side ? _baseline.Rate * time : reward - _baseline.Reward;
            for (int channel = 0; channel < points.Channels; channel++)
            {
                _integrals[channel] += (channel == 0 ? reward : excess) * points.Weights(channel)[i];
            }
        }
    }

    /// <summary>
    /// Beside a wall the density's derivatives are huge and cancel. So they are integrated against the reward less its value on that wall
    /// today; and up to a tiny time that difference, which would be all rounding, is taken to grow at a steady rate.
    /// </summary>
    private readonly record struct Baseline(double Reward, Side Side, double Until, double Rate);
}
