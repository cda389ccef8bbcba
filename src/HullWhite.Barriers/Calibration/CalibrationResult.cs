using static System.FormattableString;

namespace HullWhite.Barriers;

/// <summary>
/// A calibrated model and how well it fits. Look at <see cref="Converged"/> and <see cref="Warnings"/> before you use
/// the model.
/// </summary>
public sealed class CalibrationResult
{
    internal CalibrationResult(
        HullWhiteModel model, double[] residuals, double[] volatilityResiduals, string? failure, string[] warnings)
    {
        Model = model;
        Residuals = Array.AsReadOnly(residuals);
        VolatilityResiduals = Array.AsReadOnly(volatilityResiduals);
        Converged = failure is null;
        Message = failure ?? "Converged.";
        Warnings = Array.AsReadOnly(warnings);
    }

    /// <summary>The model found; the nearest one, if the calibration did not converge.</summary>
    public HullWhiteModel Model { get; }

    /// <summary>
    /// κ, as fitted or as given. It is NaN if you gave a function of time that may vary, which is in
    /// <see cref="Model"/>.
    /// </summary>
    public double MeanReversion =>
        Model.MeanReversion is { Values: [var value], Decay: 0 } ? value : double.NaN;

    /// <summary>The model's volatility on each piece, in order of time.</summary>
    public IReadOnlyList<double> Volatilities => Model.Volatility.Values;

    /// <summary>
    /// For each quote in the order given, the model's price less the quoted one, for the whole notional. It is NaN if
    /// the model cannot price the contract to 1e-9 per unit notional.
    /// </summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>
    /// For each quote, the volatility of the model's price less the quoted one: shifted Black for a quote given so, and
    /// else normal. It is NaN if the contract is not a <see cref="RateOption"/>, or either price has no volatility.
    /// </summary>
    public IReadOnlyList<double> VolatilityResiduals { get; }

    /// <summary>
    /// For a bootstrap, whether every quote is matched and determines its piece. For a fit, whether it found a minimum
    /// that determines every parameter, with no quote beyond the model's reach.
    /// </summary>
    public bool Converged { get; }

    /// <summary>The cause, if the calibration did not converge.</summary>
    public string Message { get; }

    /// <summary>
    /// Likely slips in the quotes and their contracts, such as a normal volatility of 0.11. Each names its quote. They
    /// change nothing else in the result.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The outcome, the parameters, the largest residuals and the first warning.</summary>
    public override string ToString() =>
        (Converged ? Message : "Not converged: " + Message)
        + $" Mean reversion {Model.MeanReversion}, volatility {Model.Volatility}."
        + Largest(Residuals, "price") + Largest(VolatilityResiduals, "volatility")
        + (Warnings.Count == 0 ? "" : Invariant($" Warning 1 of {Warnings.Count}: {Warnings[0]}"));

    private static string Largest(IEnumerable<double> residuals, string unit) =>
        residuals.Where(double.IsFinite).Select(Math.Abs).ToArray() is [_, ..] sizes
            ? Invariant($" Largest residual in {unit} {sizes.Max():G3}.")
            : "";
}
