namespace HullWhite.Barriers.Reference;

/// <summary>
/// Hull-White as r(t) = shift(t) + x(t), where the shift is the mean of r and the deviation x is an Ornstein-Uhlenbeck
/// process from 0. The deviation stays continuous where the forward curve jumps. All integrals come from a fine table,
/// so any terms will do.
/// </summary>
public sealed class ShortRateModel
{
    // Derived: Runge-Kutta's error goes as (κ·step)⁴. So many cells for each unit of κ keep it near 1e-15 in a rate.
    private const double CellsPerYear = 512;

    private readonly double[] times;
    private readonly Moments[] moments;

    // B(t, horizon) at each tabulated time. Summing from the far end keeps B exact when exp(−∫κ) is tiny.
    private readonly double[] sensitivitiesToHorizon;

    /// <summary>Tabulates the model up to the horizon, the last time that will be asked about.</summary>
    public ShortRateModel(ModelTerms terms, double horizon)
    {
        Terms = terms;
        double fastest = (terms.MeanReversion.Values ?? [terms.MeanReversion.Scale]).Max(Math.Abs);
        double density = CellsPerYear * Math.Max(1, Math.Ceiling(fastest));
        double[] regular = [.. Enumerable.Range(0, (int)(horizon * density) + 3).Select(cell => cell / density)];
        times = [.. regular.Union(terms.Knots().Where(knot => knot > 0 && knot < regular[^1])).Order()];
        moments = new Moments[times.Length];
        moments[0] = default(Moments) with { Mean = terms.InitialRate ?? 0 };
        for (int i = 1; i < times.Length; i++)
        {
            moments[i] = moments[i - 1].Advance(terms, times[i - 1], times[i]);
        }

        sensitivitiesToHorizon = new double[times.Length];
        for (int i = times.Length - 2; i >= 0; i--)
        {
            sensitivitiesToHorizon[i] = SensitivityToHorizon(times[i], i + 1);
        }
    }

    public ModelTerms Terms { get; }

    public double Shift(double time) =>
        Terms.Curve is { } curve ? curve.Forward(time) + MomentsAt(time).Covariance : MomentsAt(time).Mean;

    /// <summary>P(0, time).</summary>
    public double Discount(double time) => Math.Exp(LogDiscount(time));

    /// <summary>P(time, maturity) when the short rate is the one given.</summary>
    public double BondPrice(double time, double maturity, double shortRate) =>
        Bond(time, maturity).Price(shortRate - Shift(time));

    /// <summary>P(t, S) = P(0, S)/P(0, t) · exp(−B·(x + cov(x, ∫x)) − ½B²·var(x)).</summary>
    internal Bond Bond(double time, double maturity)
    {
        Moments now = MomentsAt(time);
        double sensitivity = SensitivityToHorizon(time) - Decay(time, maturity) * SensitivityToHorizon(maturity);
        double convexity = sensitivity * (now.Covariance + sensitivity * now.Variance / 2);
        return new(Math.Exp(LogDiscount(maturity) - LogDiscount(time) - convexity), sensitivity);
    }

    /// <summary>Takes from the moments at the later time the part that the deviation at the earlier explains.</summary>
    internal Transition Between(double from, double to)
    {
        Moments start = MomentsAt(from);
        Moments end = MomentsAt(to);
        double decay = Decay(from, to);
        double sensitivity = Bond(from, to).Sensitivity;
        double explained = start.IntegralVariance + sensitivity * (2 * start.Covariance + sensitivity * start.Variance);
        return new(
            decay,
            sensitivity,
            LogDiscount(from) - LogDiscount(to) + (end.IntegralVariance - start.IntegralVariance) / 2,
            Math.Max(0, end.Variance - decay * decay * start.Variance),
            end.Covariance - decay * (start.Covariance + sensitivity * start.Variance),
            Math.Max(0, end.IntegralVariance - explained));
    }

    /// <summary>How much more 1 grows over a period at the projected rate than at the rate of discount.</summary>
    internal double Basis(double start, double end) => Terms.Projection is { } curve
        ? Math.Exp(curve.LogDiscount(start) - curve.LogDiscount(end) - LogDiscount(start) + LogDiscount(end))
        : 1;

    /// <summary>exp(−∫shift) from today.</summary>
    internal double ShiftDiscount(double time) => Math.Exp(LogDiscount(time) - MomentsAt(time).IntegralVariance / 2);

    /// <summary>exp(−∫κ) between two times.</summary>
    internal double Decay(double from, double to) => Math.Exp(MomentsAt(from).Reversion - MomentsAt(to).Reversion);

    internal double Variance(double time) => MomentsAt(time).Variance;

    /// <summary>The mean of the deviation when the bond of the given maturity is the numeraire.</summary>
    internal double ForwardMean(double time, double maturity) =>
        -MomentsAt(time).Covariance - Bond(time, maturity).Sensitivity * Variance(time);

    private double LogDiscount(double time) =>
        Terms.Curve?.LogDiscount(time) ?? MomentsAt(time).IntegralVariance / 2 - MomentsAt(time).MeanIntegral;

    private Moments MomentsAt(double time)
    {
        int next = TermValues.CountBelow(times, time);
        return times[next] == time ? moments[next] : moments[next - 1].Advance(Terms, times[next - 1], time);
    }

    private double SensitivityToHorizon(double time) => SensitivityToHorizon(time, TermValues.CountBelow(times, time));

    // Simpson's rule for ∫exp(−∫κ) up to the next tabulated time, then the table.
    private double SensitivityToHorizon(double time, int next)
    {
        double end = times[next], decay = Decay(time, end);
        return (end - time) * (1 + 4 * Decay(time, (time + end) / 2) + decay) / 6
            + decay * sensitivitiesToHorizon[next];
    }
}
