namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>The law of the gap at one time, in the grid's unit of length then.</summary>
/// <param name="Time">Years from today.</param>
/// <param name="Unit">The unit, as a rate.</param>
/// <param name="Mean">The mean, were there no barrier.</param>
/// <param name="Variance">The variance, were there no barrier.</param>
/// <param name="Slope">The bond is worth level · exp(−Slope · gap).</param>
internal readonly record struct GapState(double Time, double Unit, double Mean, double Variance, double Slope);

/// <summary>
/// The gap from the barrier to the short rate, with the bond as numeraire: an Ornstein-Uhlenbeck process that is
/// stopped at 0. The barrier stands still, the PDE has no discounting, and one process serves every expiry.
/// </summary>
internal sealed class GapProcess
{
    private readonly ClosedFormModel model;
    private readonly double logBondOverLevel;
    private readonly double decayAtMaturity;
    private readonly double coreSquared;

    public GapProcess(KnockOutProblem problem, double core)
    {
        model = new(problem.Model);
        (double logBond, _, decayAtMaturity) = model.At(problem.Maturity);
        Numeraire = Math.Exp(logBond);
        logBondOverLevel = logBond - Math.Log(problem.Level);
        coreSquared = Math.Pow(core * logBondOverLevel * Reversion / (1 - decayAtMaturity), 2);
    }

    /// <summary>The bond's price today.</summary>
    public double Numeraire { get; }

    public double Reversion => model.Reversion;

    public GapState At(double time)
    {
        var (logDiscount, variance, decay) = model.At(time);
        double sensitivity = (1 - decayAtMaturity / decay) / Reversion, unit = Math.Sqrt(variance + coreSquared);

        // In this measure ln P(t, S) has the mean ln(P(0, S)/P(0, t)) + ½B²·variance.
        double slope = (logBondOverLevel < 0 ? unit : -unit) * sensitivity;
        double mean = (logDiscount - logBondOverLevel - sensitivity * sensitivity * variance / 2) / slope;
        return new(time, unit, mean, variance / (unit * unit), slope);
    }
}
