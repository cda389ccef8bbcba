namespace HullWhite.Barriers;

/// <summary>A calibrated model and how well it fits. Look at <see cref="Converged"/> before you use the model.</summary>
public sealed class CalibrationResult
{
    internal CalibrationResult(HullWhiteModel model, double[] volatilities, double[] residuals, string? failure) =>
        (Model, Volatilities, Residuals, Converged, Message) = (model, Array.AsReadOnly(volatilities), Array.AsReadOnly(residuals), failure is null, failure ?? "Converged.");

    /// <summary>The model found; the nearest one, if the calibration did not converge.</summary>
    public HullWhiteModel Model { get; }

    /// <summary>The model's volatility on each piece, in order of time.</summary>
    public IReadOnlyList<double> Volatilities { get; }

    /// <summary>For each quote in the order given, the model's price less the quoted one, for the whole notional.</summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>For a bootstrap, whether every quote is matched and determines its piece. For a fit, whether it found a minimum that determines every parameter.</summary>
    public bool Converged { get; }

    /// <summary>The cause, if the calibration did not converge.</summary>
    public string Message { get; }
}
