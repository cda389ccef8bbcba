namespace HullWhite.Barriers.Reference;

/// <summary>
/// Prices by finite differences in the short rate, to second order in space and time.
/// The grid has spaceNodes nodes above its lowest. The time steps are shared among the stretches between knots and dates, at least four to each.
/// It needs diffusion: where a barrier moves while σ is zero or nearly so, use <see cref="MonteCarlo"/>.
/// </summary>
public static class CrankNicolson
{
    public static double Price(ReferenceCase source, int spaceNodes, int timeSteps) => Price(Trade.From(source), spaceNodes, timeSteps);

    public static double Price(Trade trade, int spaceNodes, int timeSteps) => Solve(trade, trade.BuildModel(), spaceNodes, timeSteps, refinement: 1);

    /// <summary>Richardson extrapolation from the given grid and one twice as fine both ways.</summary>
    public static double Extrapolated(ReferenceCase source, int spaceNodes, int timeSteps) => Extrapolated(Trade.From(source), spaceNodes, timeSteps);

    /// <inheritdoc cref="Extrapolated(ReferenceCase, int, int)"/>
    public static double Extrapolated(Trade trade, int spaceNodes, int timeSteps)
    {
        ShortRateModel model = trade.BuildModel();
        return (4 * Solve(trade, model, spaceNodes, timeSteps, refinement: 2) - Solve(trade, model, spaceNodes, timeSteps, refinement: 1)) / 3;
    }

    private static double Solve(Trade trade, ShortRateModel model, int spaceNodes, int timeSteps, int refinement)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(spaceNodes, 4);
        ArgumentOutOfRangeException.ThrowIfLessThan(timeSteps, 1);
        if (!trade.KnocksIn)
        {
            return KnockOut(trade.Barrier, survivalBonus: 0);
        }

        // A knock-in is the vanilla, less what the untouched paths give up: the payoff in exchange for the rebate.
        BarrierTerms knockOut = trade.Barrier with { Knock = "out", Rebate = 0 };
        return KnockOut(new(knockOut.On, "out"), survivalBonus: 0) - KnockOut(knockOut, -trade.Barrier.Rebate);

        double KnockOut(BarrierTerms barrier, double survivalBonus) =>
            new KnockOutSweep(trade with { Barrier = barrier }, model, spaceNodes, timeSteps, refinement).Price(survivalBonus);
    }
}
