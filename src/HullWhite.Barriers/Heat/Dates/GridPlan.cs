using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The even grids of one roll. A cut is integrated between two Gaussians, of the steps before and after it, whose
/// product has a deviation s. With a step of width r its error falls like exp(−½π²/(h²/s² + 1/r²)), which sets the
/// spacing h. Spacings differ by powers of two, so that most dates share one.
/// </summary>
internal sealed class GridPlan
{
    // Fitted: the depth by which the error of a cut lies below that exponential. It gains ½ln(v/s²) besides, since so
    // few paths are beside it; but not with transfers, which can cut the same paths on every date.
    private const double CutCredit = 1;

    // Fitted: like cuts in a row thin those paths out, and gain as much again. The first cut after a gap or a step of
    // the level does not, so only this much is counted on, which it can spare.
    private const double MostRowCredit = 1.5;

    // Fitted: the least depth for which the formula holds, and the least h²/s² that is of any use.
    private const double LeastCutDepth = 5;
    private const double LeastSquareShare = 0.04;

    // Fitted: the further depth for the tails of the kernel, which lose some of each step's variance.
    private const double KernelDepth = 4.3;

    // Derived: a change of grid loses those tails, some 0.2% of the goal. Beyond this many the kernel reaches farther.
    private const double FreeChanges = 16;

    // Fitted: the first of this many parts of the dates have so few nodes that they may halve the others' spacing.
    private const int EarlyParts = 32;

    // Derived: over half a smooth step a term then grows by a factor of no more than about e³.
    private const double MostSlopePerNode = 0.15;

    // Limits: on the nodes of one date, which bounds the memory; and for each date, beyond which cells are the faster.
    private const double MostNodes = 1 << 19;
    private const double NodesPerDate = 100_000;

    // Fitted: a step is uneven if it changes the grid, or has a deviation of over this many nodes. Each of its nodes
    // then counts as the second number.
    private const double MostEvenDeviation = 10;
    private const double UnevenCost = 40;

    private readonly Block _spacings;

    public GridPlan(RollPlan roll)
    {
        Span<Date> dates = roll.Timetable.Dates;
        double steepness = roll.Timetable.Steepness, slopeShare = MostSlopePerNode / steepness;
        Step = SmoothStep.For(roll.Depth);
        _spacings = roll.Plan.Arena.Take(dates.Length);
        Span<double> spacings = _spacings.Numbers;
        double least = double.PositiveInfinity, nodes = 0, most = 0, changes = 0;
        for (int k = roll.FreeDates; k < dates.Length; k++)
        {
            double variance = dates[k].Variance, before = variance - (k > roll.FreeDates ? dates[k - 1].Variance : 0);
            double after = k + 1 < dates.Length ? dates[k + 1].Variance - variance : double.PositiveInfinity;
            foreach (ref readonly Piece piece in roll.Timetable.PiecesOf(dates[k]))
            {
                after = piece.Blurred is { } claim ? Math.Min(after, claim.Blur) : after;
            }

            double square = before / (1 + before / after);
            double rarity = roll.Timetable.HasTransfers ? 0 : 0.5 * Rough.Log(variance / square);
            double credit = CutCredit + rarity + double.MinNative(rarity, MostRowCredit);
            square *= SquareShare(roll.Depth + roll.EarlyDepth(dates[k]) - credit);
            spacings[k] = Math.Sqrt(double.MinNative(square, slopeShare * slopeShare * variance));
            least = k >= dates.Length / EarlyParts ? Math.Min(least, spacings[k]) : least;
        }

        for (int k = roll.FreeDates; k < dates.Length; k++)
        {
            spacings[k] = least * Rough.PowerOfTwoBelow(spacings[k] / least);
            double half = roll.BoundOf(dates[k]) / spacings[k];
            bool isEven = k > roll.FreeDates && spacings[k] == spacings[k - 1]
                && Math.Sqrt(dates[k].Variance - dates[k - 1].Variance) <= MostEvenDeviation * spacings[k];
            nodes += 2 * half * (isEven ? 1 : UnevenCost);
            changes += isEven ? 0 : 1;
            most = double.MaxNative(most, half);
        }

        double changeDepth = changes > FreeChanges ? Math.Log(changes / FreeChanges) : 0;
        KernelReach = Math.Sqrt(2 * (roll.Depth + KernelDepth + changeDepth));

        Suits = 2 * most <= MostNodes && nodes <= NodesPerDate * (dates.Length - roll.FreeDates);
        HalfNodes = Suits ? (int)most + 1 : 0;
    }

    /// <summary>False if some step is so short that even grids would be too fine.</summary>
    public bool Suits { get; }

    public SmoothStep Step { get; }

    /// <summary>The standard deviations of a step that its kernel covers, for a term with no slope.</summary>
    public double KernelReach { get; }

    /// <summary>The most nodes within reach on one side of any date.</summary>
    public int HalfNodes { get; }

    public double SpacingOf(int date) => _spacings.Numbers[date];

    /// <summary>h²/s² for a depth.</summary>
    private double SquareShare(double depth) => double.MaxNative(
        0.5 * Math.PI * Math.PI / double.MaxNative(depth, LeastCutDepth) - 1 / Step.SquareWidth, LeastSquareShare);
}
