namespace HullWhite.Barriers;

public sealed class BarrierOption : Contract
{
    internal BarrierOption() => throw null;
    public BarrierOption AlreadyTouched() => throw null;
    public Payoff Payoff => throw null;
    public BarrierOption WithRebate(double amount, RebateTiming paid) => throw null;
    public override double Expiry => throw null;
    public override double Notional => throw null;
    public static BarrierOption NoTouch(
        double expiry,
        WatchedQuantity on,
        TimeFunction? lower = null,
        TimeFunction? upper = null,
        Monitoring? monitoring = null,
        double notional = 1) => throw null;
    public static BarrierOption OneTouch(
        double expiry,
        WatchedQuantity on,
        RebateTiming paid,
        TimeFunction? lower = null,
        TimeFunction? upper = null,
        Monitoring? monitoring = null,
        double notional = 1) => throw null;
}

public sealed class BarrierPricer
{
    public BarrierPricer(HullWhiteModel model, PricingSettings? settings = null) => throw null;
    public Greeks Greeks(Contract contract) => throw null;
    public RiskLadder Ladder(Contract contract, CancellationToken cancellationToken = default) => throw null;
    public double MeanReversionSensitivity(
        Contract contract, CancellationToken cancellationToken = default) => throw null;
    public HullWhiteModel Model => throw null;
    public Valuation Price(Contract contract) => throw null;
    public Valuation[] Price(
        IEnumerable<Contract> book,
        IProgress<int>? progress = null,
        CancellationToken cancellationToken = default) => throw null;
    public TradeResult[] PriceEach(
        IEnumerable<Contract> book,
        IProgress<int>? progress = null,
        CancellationToken cancellationToken = default) => throw null;
    public PricingSettings Settings => throw null;
    public double SpotValue(WatchedQuantity quantity) => throw null;
    public double TouchProbability(BarrierOption option, double time) => throw null;
}

public sealed class BondOption : Payoff
{
    internal BondOption() => throw null;
    public override double Expiry => throw null;
    public static BondOption Call(double strike, double expiry, double bondMaturity, double notional = 1) => throw null;
    public static BondOption Put(double strike, double expiry, double bondMaturity, double notional = 1) => throw null;
}

public sealed class CalibrationResult
{
    internal CalibrationResult() => throw null;
    public bool Converged => throw null;
    public string Message => throw null;
    public HullWhiteModel Model => throw null;
    public IReadOnlyList<double> Residuals => throw null;
    public IReadOnlyList<double> Volatilities => throw null;
}

public static class Calibrator
{
    public static CalibrationResult BootstrapVolatility(
        DiscountCurve curve,
        TimeFunction meanReversion,
        IEnumerable<Quote> quotes,
        CancellationToken cancellationToken = default) => throw null;
    public static CalibrationResult FitMeanReversionAndVolatility(
        DiscountCurve curve,
        IEnumerable<Quote> quotes,
        IEnumerable<double>? volatilitySteps = null,
        CancellationToken cancellationToken = default) => throw null;
    public static double ImpliedVolatility(
        DiscountCurve curve,
        TimeFunction meanReversion,
        Quote quote,
        CancellationToken cancellationToken = default) => throw null;
}

public sealed class CapFloor : RateOption
{
    internal CapFloor() => throw null;
    public static CapFloor Cap(
        double strike,
        double start,
        IEnumerable<double> paymentTimes,
        IEnumerable<double>? accruals = null,
        double notional = 1) => throw null;
    public static CapFloor Caplet(
        double strike, double expiry, double paymentTime, double? accrual = null, double notional = 1) => throw null;
    public static CapFloor Floor(
        double strike,
        double start,
        IEnumerable<double> paymentTimes,
        IEnumerable<double>? accruals = null,
        double notional = 1) => throw null;
    public static CapFloor Floorlet(
        double strike, double expiry, double paymentTime, double? accrual = null, double notional = 1) => throw null;
}

public sealed class CashPayment : Payoff
{
    internal CashPayment() => throw null;
    public override double Expiry => throw null;
    public static CashPayment At(double expiry, double amount = 1, double notional = 1) => throw null;
}

public abstract class Contract
{
    internal Contract() => throw null;
    public abstract double Expiry { get; }
    public abstract double Notional { get; }
}

public sealed class ConvergenceException : Exception
{
    internal ConvergenceException() => throw null;
    public double BestPrice => throw null;
    public double ErrorEstimate => throw null;
}

public sealed class CouponBondOption : Payoff
{
    internal CouponBondOption() => throw null;
    public override double Expiry => throw null;
    public static CouponBondOption Call(
        double strike,
        double expiry,
        IEnumerable<double> paymentTimes,
        IEnumerable<double> amounts,
        double notional = 1) => throw null;
    public static CouponBondOption Put(
        double strike,
        double expiry,
        IEnumerable<double> paymentTimes,
        IEnumerable<double> amounts,
        double notional = 1) => throw null;
}

public enum CurveInterpolation
{
    LogLinearDiscount = 0,
    LinearZero = 1,
    Smooth = 2,
}

public abstract class DiscountCurve
{
    internal DiscountCurve() => throw null;
    public double Discount(double time) => throw null;
    public double ForwardRate(double time) => throw null;
    public static DiscountCurve Flat(double rate) => throw null;
    public static DiscountCurve FromDiscountFactors(
        IEnumerable<double> times,
        IEnumerable<double> discountFactors,
        CurveInterpolation interpolation = CurveInterpolation.LogLinearDiscount) => throw null;
    public static DiscountCurve FromFunction(
        Func<double, double> discount, IEnumerable<double>? knots = null) => throw null;
    public static DiscountCurve FromZeroRates(
        IEnumerable<double> times,
        IEnumerable<double> zeroRates,
        CurveInterpolation interpolation = CurveInterpolation.LogLinearDiscount) => throw null;
}

public sealed class Greeks
{
    internal Greeks() => throw null;
    public double Delta => throw null;
    public double ErrorEstimate => throw null;
    public double Gamma => throw null;
    public double Price => throw null;
    public double Theta => throw null;
    public double WatchedDelta => throw null;
    public double WatchedGamma => throw null;
}

public sealed class HullWhiteModel
{
    internal HullWhiteModel() => throw null;
    public double AffineA(double time, double maturity) => throw null;
    public double AffineB(double time, double maturity) => throw null;
    public double BondPrice(double time, double maturity, double shortRate) => throw null;
    public DiscountCurve Curve => throw null;
    public double InitialRate => throw null;
    public TimeFunction MeanReversion => throw null;
    public TimeFunction Volatility => throw null;
    public static HullWhiteModel FromCurve(
        DiscountCurve curve, TimeFunction meanReversion, TimeFunction volatility) => throw null;
    public static HullWhiteModel FromParameters(
        double initialRate, TimeFunction meanReversion, TimeFunction level, TimeFunction volatility) => throw null;
}

public sealed class Monitoring
{
    internal Monitoring() => throw null;
    public static Monitoring Continuous => throw null;
    public static Monitoring OnDates(IEnumerable<double> dates) => throw null;
    public static Monitoring Window(double from, double to) => throw null;
}

public abstract class Payoff : Contract
{
    internal Payoff() => throw null;
    public BarrierOption DoubleKnockIn(
        TimeFunction lower,
        TimeFunction upper,
        WatchedQuantity? on = null,
        Monitoring? monitoring = null) => throw null;
    public BarrierOption DoubleKnockOut(
        TimeFunction lower,
        TimeFunction upper,
        WatchedQuantity? on = null,
        Monitoring? monitoring = null) => throw null;
    public BarrierOption DownAndIn(
        TimeFunction level, WatchedQuantity? on = null, Monitoring? monitoring = null) => throw null;
    public BarrierOption DownAndOut(
        TimeFunction level, WatchedQuantity? on = null, Monitoring? monitoring = null) => throw null;
    public BarrierOption UpAndIn(
        TimeFunction level, WatchedQuantity? on = null, Monitoring? monitoring = null) => throw null;
    public BarrierOption UpAndOut(
        TimeFunction level, WatchedQuantity? on = null, Monitoring? monitoring = null) => throw null;
    public sealed override double Notional => throw null;
}

public enum PricingMethod
{
    Automatic = 0,
    HeatPotentials = 1,
    IntegralTransform = 2,
}

public sealed record PricingSettings
{
    public int? MaxThreads { get; init; }
    public PricingMethod Method { get; init; }
    public int Nodes { get; init; }
    public QuadratureScheme Scheme { get; init; }
    public VolterraSolver Solver { get; init; }
    public double Tolerance { get; init; }
}

public enum QuadratureScheme
{
    Spectral = 0,
    Trapezoid = 1,
    Simpson = 2,
}

public sealed class Quote
{
    internal Quote() => throw null;
    public Contract Contract => throw null;
    public double Price(DiscountCurve curve) => throw null;
    public static Quote FromNormalVolatility(RateOption contract, double volatility, double weight = 1) => throw null;
    public static Quote FromPrice(Contract contract, double price, double weight = 1) => throw null;
    public static Quote FromShiftedBlackVolatility(
        RateOption contract, double volatility, double shift, double weight = 1) => throw null;
}

public abstract class RateOption : Payoff
{
    internal RateOption() => throw null;
    public sealed override double Expiry => throw null;
}

public enum RebateTiming
{
    AtExpiry = 0,
    AtHit = 1,
}

public sealed class RiskLadder
{
    internal RiskLadder() => throw null;
    public IReadOnlyList<double> CurvePillars => throw null;
    public double LowerLevel => throw null;
    public double UpperLevel => throw null;
    public IReadOnlyList<double> VolatilityPieces => throw null;
}

public sealed class Swaption : RateOption
{
    internal Swaption() => throw null;
    public static Swaption Payer(
        double strike,
        double expiry,
        IEnumerable<double> paymentTimes,
        IEnumerable<double>? accruals = null,
        double notional = 1) => throw null;
    public static Swaption Receiver(
        double strike,
        double expiry,
        IEnumerable<double> paymentTimes,
        IEnumerable<double>? accruals = null,
        double notional = 1) => throw null;
}

public abstract class TimeFunction
{
    internal TimeFunction() => throw null;
    public double ValueAt(double time) => throw null;
    public static TimeFunction Constant(double value) => throw null;
    public static TimeFunction Exponential(double scale, double decay) => throw null;
    public static TimeFunction FromFunction(
        Func<double, double> function, IEnumerable<double>? knots = null) => throw null;
    public static TimeFunction PiecewiseConstant(IEnumerable<double> times, IEnumerable<double> values) => throw null;
    public static TimeFunction PiecewiseLinear(IEnumerable<double> times, IEnumerable<double> values) => throw null;
    public static implicit operator TimeFunction(double value) => throw null;
}

public sealed class TradeException : Exception
{
    internal TradeException() => throw null;
    public int Index => throw null;
}

public sealed class TradeResult
{
    internal TradeResult() => throw null;
    public Exception? Error => throw null;
    public Valuation? Valuation => throw null;
}

public readonly record struct Valuation(double Price, double ErrorEstimate);

public enum VolterraSolver
{
    Automatic = 0,
    Elimination = 1,
    Iteration = 2,
    StraightWall = 3,
}

public sealed class WatchedQuantity
{
    internal WatchedQuantity() => throw null;
    public static WatchedQuantity BondPrice(double maturity) => throw null;
    public static WatchedQuantity ForwardRate(double start, double end, double? accrual = null) => throw null;
    public static WatchedQuantity ShortRate => throw null;
    public static WatchedQuantity SimpleRate(double tenor, double? accrual = null) => throw null;
    public static WatchedQuantity SwapRate(
        double start, IEnumerable<double> paymentTimes, IEnumerable<double>? accruals = null) => throw null;
}
