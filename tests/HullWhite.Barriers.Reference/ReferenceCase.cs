namespace HullWhite.Barriers.Reference;

/// <summary>One contract with its model, in the format that Cases/README.md describes.</summary>
public sealed record ReferenceCase(
    string Id, ModelTerms Model, PayoffTerms Payoff, BarrierTerms? Barrier = null, Expectation? Expected = null)
{
    public BarrierTerms Barrier { get; init; } = Barrier ?? BarrierTerms.None;
}

public sealed record Expectation(double Price, double Uncertainty = 0, double? Delta = null, double? Gamma = null);

/// <summary>
/// A function of time. Kind is constant (held in Scale), exponential, piecewiseConstant or piecewiseLinear.
/// </summary>
public sealed record FunctionTerms(
    string Kind, double Scale = 0, double Decay = 0, double[]? Times = null, double[]? Values = null)
{
    public static implicit operator FunctionTerms(double value) => new("constant", value);
}

public sealed record CurveTerms(double[] Times, double[] ZeroRates);

public sealed record ModelTerms(
    FunctionTerms MeanReversion,
    FunctionTerms Volatility,
    CurveTerms? Curve = null,
    double? InitialRate = null,
    FunctionTerms? Level = null,
    CurveTerms? Projection = null);

/// <summary>The fields of every kind of payoff. One whose schedule sets its expiry leaves Expiry as NaN.</summary>
public sealed record PayoffTerms(
    string Kind,
    double Expiry = double.NaN,
    string? Type = null,
    double? Strike = null,
    double? Maturity = null,
    double? Payment = null,
    double[]? Payments = null,
    double? Amount = null)
{
    public double? Start { get; init; }

    public double[]? Floating { get; init; }

    public double[]? Notionals { get; init; }

    public double[]? FloatingNotionals { get; init; }

    public double[]? Amounts { get; init; }

    public double? AccrualPerYear { get; init; }

    public double FixingLag { get; init; }

    public double PaymentLag { get; init; }

    public bool Compounded { get; init; }

    public double Spread { get; init; }

    public FixingTerms? Fixings { get; init; }

    public double? Growth { get; init; }

    public WatchedTerms? On { get; init; }

    public FunctionTerms? Lower { get; init; }

    public FunctionTerms? Upper { get; init; }

    public double[]? Dates { get; init; }

    public double? Coupon { get; init; }

    public FunctionTerms? CouponLevel { get; init; }

    public FunctionTerms? CallLevel { get; init; }

    public double? FirstCall { get; init; }

    public bool Memory { get; init; }

    public double[]? Exercises { get; init; }

    public string? CancelledBy { get; init; }

    public RedemptionTerms? Calls { get; init; }

    public RedemptionTerms? Puts { get; init; }

    public double Notice { get; init; }

    public bool Dirty { get; init; }

    public double Settlement { get; init; }
}

public sealed record FixingTerms(double[] Times, double[] Values);

public sealed record RedemptionTerms(double[] Times, double[] Prices);

public sealed record WatchedTerms(
    string Kind,
    double? Maturity = null,
    double? Tenor = null,
    double? Start = null,
    double? End = null,
    double[]? Payments = null,
    double[]? Floating = null,
    double? FixedPeriod = null,
    double? FloatingPeriod = null,
    FixingTerms? Fixings = null);

public sealed record BarrierTerms(
    WatchedTerms On,
    string Knock,
    FunctionTerms? Lower = null,
    FunctionTerms? Upper = null,
    double[]? Window = null,
    double[]? Dates = null,
    double Rebate = 0,
    string? RebateAt = null,
    bool PerPeriod = false,
    double? TouchedAt = null)
{
    /// <summary>What a case without a barrier has: a knock-out with no level.</summary>
    public static BarrierTerms None { get; } = new(new("shortRate"), "out");
}
