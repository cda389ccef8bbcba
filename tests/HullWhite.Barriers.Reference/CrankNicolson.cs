namespace HullWhite.Barriers.Reference;

/// <summary>
/// Prices by finite differences in the short rate, to second order in space and time.
/// The grid has spaceNodes nodes above its lowest. The time steps are shared among the stretches between knots and dates, at least four to each.
/// It needs diffusion: where a barrier moves while σ is zero or nearly so, use <see cref="MonteCarlo"/>.
/// </summary>
public static class CrankNicolson
{
    public static double Price(ReferenceCase source, int spaceNodes, int timeSteps) => Price(Contract.From(source), spaceNodes, timeSteps);

    public static double Price(Contract contract, int spaceNodes, int timeSteps) => Solve(contract, contract.BuildModel(), spaceNodes, timeSteps, refinement: 1);

    /// <summary>Richardson extrapolation from the given grid and one twice as fine both ways.</summary>
    public static double Extrapolated(ReferenceCase source, int spaceNodes, int timeSteps) => Extrapolated(Contract.From(source), spaceNodes, timeSteps);

    /// <inheritdoc cref="Extrapolated(ReferenceCase, int, int)"/>
    public static double Extrapolated(Contract contract, int spaceNodes, int timeSteps)
    {
        ShortRateModel model = contract.BuildModel();
        return (4 * Solve(contract, model, spaceNodes, timeSteps, refinement: 2) - Solve(contract, model, spaceNodes, timeSteps, refinement: 1)) / 3;
    }

    private static double Solve(Contract contract, ShortRateModel model, int spaceNodes, int timeSteps, int refinement)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(spaceNodes, 4);
        ArgumentOutOfRangeException.ThrowIfLessThan(timeSteps, 1);
        if (!contract.KnocksIn)
        {
            return KnockOut(contract.Barrier, survivalBonus: 0);
        }

        // A knock-in is the vanilla, less what the untouched paths give up: the payoff in exchange for the rebate.
        BarrierTerms knockOut = contract.Barrier with { Knock = "out", Rebate = 0 };
        return KnockOut(new(knockOut.On, "out"), survivalBonus: 0) - KnockOut(knockOut, -contract.Barrier.Rebate);

        double KnockOut(BarrierTerms barrier, double survivalBonus) =>
            new KnockOutSweep(contract with { Barrier = barrier }, model, spaceNodes, timeSteps, refinement).Price(survivalBonus);
    }
}
