using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>A multiple of the walls' reward during one spell, along that spell's corridor.</summary>
internal sealed class TiltedReward
{
    private readonly Walls _walls;
    private readonly double _tilt;
    private readonly double _weight;

    public TiltedReward(Walls walls, double weight, Spell spell, Corridor corridor, Arena arena)
    {
        _walls = walls;
        _tilt = spell.Tilt;
        _weight = weight;
        Fits =
        [
            .. corridor.Stages.OfType<Segment>().Where(segment => segment.Start >= spell.From)
                .Select(segment => RewardFit.Of(segment, walls, spell.Tilt, weight, arena)),
        ];
        List<Stage> settlements = corridor.Stages.FindAll(stage => stage is Settlement);
        Opening = spell.From > 0 ? (Settlement)settlements[0] : null;

        // With no last settlement no path is left, as if a lower wall had passed them all.
        (End, Alive) = (settlements.Find(stage => stage.Start == spell.To) ?? corridor.Stages[^1]) switch
        {
            Segment last => (last.End, Dead(last.Last.Variance)),
            Gate gate => (Math.Max(spell.From, gate.Start), Dead(gate.Variance)),
            var stage => (stage.Start, ((Settlement)stage).Alive),
        };
    }

    public List<RewardFit> Fits { get; }

    /// <summary>The start of the spell, unless that is today.</summary>
    public Settlement? Opening { get; }

    /// <summary>The last time at which it may be paid.</summary>
    public double End { get; }

    /// <summary>What is alive then.</summary>
    public WallPoint Alive { get; }

    /// <summary>The value of what it has reported.</summary>
    public double Value { get; private set; }

    public (Vector<double> Amount, Vector<double> Slope, Vector<double>, Vector<double>) At(double time)
    {
        (double amount, double slope) = _walls.Reward(time);
        return (Vector.Create(amount * _weight), Vector.Create(slope - _tilt), default, default);
    }

    /// <summary>
    /// Reports the derivatives that need only the forward march: by the reward itself, and by the variance through the
    /// reward's change in time. Returns their part of the imbalance of <see cref="TwoPasses"/>.
    /// </summary>
    public double Report(March forward, Sensitivities sensitivities)
    {
        Vector<double> byScale = default;
        Dictionary<Segment, RewardFit> fits = Fits.ToDictionary(fit => fit.Segment);
        foreach (Layer layer in forward.State.Field.History.Layers)
        {
            GaussRule rule = GaussRule.Integrating(layer.Series(0).Length + GaussRule.Step);
            for (int i = 0; i < rule.NodeLanes.Length; i++)
            {
                Vector<double> u = rule.NodeLanes[i];
                Vector<double> mass = rule.WeightLanes[i] * Chebyshev.Evaluate(layer.Series(0), u);
                if (layer is SheetLayer { Gate: { } gate } && !(gate.End <= Opening?.Start))
                {
                    Vector<double> x = Lanes.Fma(u, layer.Trace.Motion, layer.Trace.StartPlace);
                    byScale += Report(
                        Vector.Create(gate.Start),
                        x,
                        Vector.Create(gate.Variance),
                        At(gate.Start),
                        mass,
                        default,
                        sensitivities);
                }
                else if (layer is WallLayer { Segment: var segment } wall && fits.TryGetValue(segment, out var fit))
                {
                    Vector<double> position = wall.Map.At(u), x = Horner.Value(segment.Wall(wall.Side), position);
                    Vector<double> perVariance =
                        Vector<double>.One / Horner.Slope(segment.Variance, position, position);
                    Vector<double> times = segment.TimesAt(position);
                    Vector<double> variance = Horner.Value(segment.Variance, position);
                    byScale += Report(times, x, variance, fit.At(position), mass, perVariance, sensitivities);
                }
            }
        }

        return Vector.Sum(byScale);
    }

    private static WallPoint Dead(double variance) =>
        new(variance, double.PositiveInfinity, double.PositiveInfinity, 0);

    private Vector<double> Report(
        Vector<double> times,
        Vector<double> x,
        Vector<double> variance,
        (Vector<double> Amount, Vector<double> Slope, Vector<double> AmountRate, Vector<double> SlopeRate) reward,
        Vector<double> mass,
        Vector<double> perVariance,
        Sensitivities sensitivities)
    {
        Vector<double> isFollowed = Vector.LessThan<double>(x * x, variance * (Plan.Farthest * Plan.Farthest));
        mass = isFollowed & (mass * Gaussian.Exp(-reward.Slope * Lanes.Fma(reward.Slope * 0.5, variance, x)));
        Vector<double> bySlope = -mass * reward.Amount * Lanes.Fma(reward.Slope, variance, x);
        Vector<double> byVariance = -(mass * reward.AmountRate + bySlope * reward.SlopeRate) * perVariance;
        Value += Vector.Dot(mass, reward.Amount);
        sensitivities.AddReward(times, mass * reward.Amount, bySlope, byVariance);
        return 2 * variance * byVariance - reward.Slope * bySlope;
    }
}
