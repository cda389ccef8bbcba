namespace HullWhite.Barriers.Reference;

/// <summary>One contract with its model, in the format that Cases/README.md describes.</summary>
public sealed record ReferenceCase(string Id, ModelTerms Model, PayoffTerms Payoff, BarrierTerms Barrier, Expectation? Expected = null);

public sealed record Expectation(double Price, double Uncertainty = 0, double? Delta = null, double? Gamma = null);

/// <summary>A function of time. Kind is constant (held in Scale), exponential, piecewiseConstant or piecewiseLinear.</summary>
public sealed record FunctionTerms(string Kind, double Scale = 0, double Decay = 0, double[]? Times = null, double[]? Values = null)
{
    public static implicit operator FunctionTerms(double value) => new("constant", value);
}

public sealed record CurveTerms(double[] Times, double[] ZeroRates);

public sealed record ModelTerms(FunctionTerms MeanReversion, FunctionTerms Volatility, CurveTerms? Curve = null, double? InitialRate = null, FunctionTerms? Level = null);

public sealed record PayoffTerms(
    string Kind, double Expiry, string? Type = null, double? Strike = null, double? Maturity = null, double? Payment = null, double[]? Payments = null, double? Amount = null);

public sealed record WatchedTerms(string Kind, double? Maturity = null, double? Tenor = null, double? Start = null, double? End = null, double[]? Payments = null);

public sealed record BarrierTerms(
    WatchedTerms On, string Knock, FunctionTerms? Lower = null, FunctionTerms? Upper = null, double[]? Window = null, double[]? Dates = null, double Rebate = 0, string? RebateAt = null);
