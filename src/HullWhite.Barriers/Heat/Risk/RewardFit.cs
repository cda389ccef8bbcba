using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>The reward on one segment, as polynomials in its position: R = amount·exp(−b·x − ½b²·v).</summary>
internal readonly record struct RewardFit(Segment Segment, Block Amount, Block Slope)
{
    // Fitted: the reward is as smooth as the walls, and a derivative needs fewer digits than a price.
    private static readonly Interpolation Nodes = Interpolation.AtExtremes(12);

    public static RewardFit Of(Segment segment, Walls walls, double tilt, double weight, Arena arena)
    {
        Span<Vector<double>> rows = arena.Cleared<Vector<double>>(3 * Nodes.NodeLanes.Length);
        int height = Nodes.NodeLanes.Length;
        for (int i = 0; i < height; i++)
        {
            (Vector<double> amount, Vector<double> slope) = walls.Reward(Nodes.TimesOf(i, segment.Start, segment.End));
            rows[i] = amount * weight;
            rows[height + i] = slope - Vector.Create(tilt);
        }

        return new RewardFit(
            segment,
            Powers(rows[..height], rows[(2 * height)..], arena),
            Powers(rows[height..], rows[(2 * height)..], arena));
    }

    /// <summary>The amount and the slope, with their derivatives by the position.</summary>
    public (Vector<double> Amount, Vector<double> Slope, Vector<double> AmountRate, Vector<double> SlopeRate) At(
        Vector<double> position)
    {
        (Vector<double> amount, Vector<double> amountRate) = Horner.Slopes(Amount.Numbers, default, position);
        (Vector<double> slope, Vector<double> slopeRate) = Horner.Slopes(Slope.Numbers, default, position);
        amount = Lanes.Fma(amount, position, Amount.Numbers[0]);
        return (amount, Lanes.Fma(slope, position, Slope.Numbers[0]), amountRate, slopeRate);
    }

    private static Block Powers(Span<Vector<double>> values, Span<Vector<double>> scratch, Arena arena)
    {
        Nodes.Fit(Lanes.Flat(values), scratch);
        ReadOnlySpan<double> series = Lanes.Flat(scratch)[..Nodes.Count];
        int count = Chebyshev.Needed(series, Rounding.SameVariance * (Math.Abs(series[0]) + Math.Abs(series[1])));
        Block powers = arena.Take(Lanes.Padded(count));
        Chebyshev.ToPowers(series[..count], powers.Numbers);
        return powers.Slice(0, count);
    }
}
