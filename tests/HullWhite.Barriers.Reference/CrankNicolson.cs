namespace HullWhite.Barriers.Reference;

/// <summary>
/// Prices by finite differences in the short rate, to second order in space and time. The grid has spaceNodes nodes
/// above its lowest. The time steps are shared among the stretches between knots and dates, at least four to each.
/// It needs diffusion: where a barrier moves while σ is zero or nearly so, use <see cref="MonteCarlo"/>, as for a note
/// with memory.
/// </summary>
public static class CrankNicolson
{
    public static double Price(ReferenceCase source, int spaceNodes, int timeSteps) =>
        Solve(TermSheets.From(source), new(spaceNodes, timeSteps));

    public static double Price(Trade trade, int spaceNodes, int timeSteps) =>
        Solve(trade.ToSheet(), new(spaceNodes, timeSteps));

    /// <summary>Richardson extrapolation from the given grid and one twice as fine both ways.</summary>
    /// <remarks>The rate move is one of today's short rate, with κ, θ and σ held fixed.</remarks>
    public static double Extrapolated(ReferenceCase source, int spaceNodes, int timeSteps, double rateMove = 0) =>
        Extrapolated(TermSheets.From(source) with { RateMove = rateMove }, new(spaceNodes, timeSteps));

    /// <inheritdoc cref="Extrapolated(ReferenceCase, int, int, double)"/>
    public static double Extrapolated(Trade trade, int spaceNodes, int timeSteps) =>
        Extrapolated(trade.ToSheet(), new(spaceNodes, timeSteps));

    internal static double Extrapolated(TermSheet sheet, Resolution resolution) =>
        (4 * Solve(sheet, resolution with { Refinement = 2 }) - Solve(sheet, resolution)) / 3;

    private static double Solve(TermSheet sheet, Resolution resolution) =>
        sheet.Parts().Sum(part => part.Standing().Reverse().Aggregate(
            ToCome(part, resolution), (after, decision) => decision.Before(part.RateMove, after).Value));

    /// <summary>The worth of all that is decided from today on.</summary>
    private static double ToCome(TermSheet sheet, Resolution resolution)
    {
        BarrierTerms barrier = sheet.Barrier;
        if (sheet.TouchedAt <= 0)
        {
            double rebate = barrier.Rebate * sheet.Model.Bond(0, sheet.Expiry).Price(sheet.RateMove);
            return sheet.KnocksIn ? KnockOut(BarrierTerms.None) : sheet.PaysRebateAtHit ? 0 : rebate;
        }

        if (!sheet.KnocksIn)
        {
            return KnockOut(barrier);
        }

        // A knock-in is the vanilla, less what the untouched paths give up, plus the rebate that those are paid.
        BarrierTerms knockOut = barrier with { Knock = "out", Rebate = 0 };
        Decision[] noTouch = [new Coupon(sheet.Model, sheet.Expiry, sheet.Expiry, _ => new(barrier.Rebate))];
        double rebated = barrier.Rebate == 0 ? 0 : KnockOut(knockOut, noTouch);
        return KnockOut(BarrierTerms.None) - KnockOut(knockOut) + rebated;

        double KnockOut(BarrierTerms terms, Decision[]? decisions = null) => new KnockOutSweep(
            sheet with { Barrier = terms, Decisions = decisions ?? sheet.Decisions }, resolution).Price();
    }
}
