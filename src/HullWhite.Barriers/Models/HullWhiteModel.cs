using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// The short rate dr = κ(t)·(θ(t) − r)·dt + σ(t)·dW under the risk-neutral measure. Times are years from today, at most
/// 200. A model is immutable and safe to share between threads.
/// </summary>
public sealed class HullWhiteModel
{
    // Derived: beyond this the variance of the heat variable, which grows like exp(2∫κ), leaves the range of a double.
    internal const double MostTotalReversion = 300;
    private static readonly double LeastDecay = Math.Exp(-MostTotalReversion);
    private readonly ModelIntegrals _integrals;

    private HullWhiteModel(ModelParameters parameters, DiscountCurve? curve, ModelIntegrals? integrals = null)
    {
        Parameters = parameters;
        _integrals = integrals ?? new ModelIntegrals(parameters);
        Curve = parameters.Level is { } level
            ? new ImpliedCurve(parameters, level, _integrals)
            : curve ?? throw new ArgumentNullException(nameof(curve));
    }

    /// <summary>Today's discount curve: the one fitted, or the one that the parameters imply.</summary>
    public DiscountCurve Curve { get; }

    /// <summary>κ(t), per year.</summary>
    public TimeFunction MeanReversion => Parameters.MeanReversion;

    /// <summary>σ(t), the normal volatility of the short rate.</summary>
    public TimeFunction Volatility => Parameters.Volatility;

    /// <summary>θ(t), the rate toward which r reverts; null for a model that is fitted to a curve.</summary>
    public TimeFunction? Level => Parameters.Level;

    /// <summary>Today's short rate.</summary>
    /// <exception cref="ArgumentException">Your own discount function has no slope today.</exception>
    public double InitialRate => Curve.Forward(0, after: true);

    internal ModelParameters Parameters { get; }

    /// <summary>Whether a parameter or any curve is a caller's function.</summary>
    internal bool IsOpaque => Parameters.IsOpaque || Curve.IsOpaque
        || (Curve.Projections.Count > 0 && Curve.Projections.Values.Any(projection => projection.IsOpaque));

    internal bool IsFitted => Parameters.Level is null;

    /// <summary>A model that reprices the curve exactly, by a deterministic shift of the short rate.</summary>
    /// <param name="curve">Today's discount curve.</param>
    /// <param name="meanReversion">κ(t), per year. It may be zero or negative.</param>
    /// <param name="volatility">σ(t), a decimal from 0 to 0.5.</param>
    /// <exception cref="ArgumentException">
    /// A value is not finite, or the volatility is negative or a percentage.
    /// </exception>
    public static HullWhiteModel FromCurve(DiscountCurve curve, TimeFunction meanReversion, TimeFunction volatility) =>
        new(new ModelParameters(meanReversion, volatility).Validated(), curve);

    /// <summary>A model given by its parameters.</summary>
    /// <param name="initialRate">Today's short rate, a decimal.</param>
    /// <param name="meanReversion">κ(t), per year. It may be zero or negative.</param>
    /// <param name="level">θ(t), the rate toward which r reverts.</param>
    /// <param name="volatility">σ(t), a decimal from 0 to 0.5.</param>
    /// <exception cref="ArgumentException">
    /// A value is not finite or is a percentage, or the volatility is negative.
    /// </exception>
    public static HullWhiteModel FromParameters(
        double initialRate, TimeFunction meanReversion, TimeFunction level, TimeFunction volatility)
    {
        ArgumentNullException.ThrowIfNull(level);
        return new(new ModelParameters(meanReversion, volatility, level, Guard.Rate(initialRate)).Validated(), null);
    }

    /// <summary>
    /// The price at <paramref name="time"/> of 1 paid at <paramref name="maturity"/>, given the short rate then:
    /// A·exp(B·r).
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A number is not finite, the rate is a percentage, or the time is after the maturity.
    /// </exception>
    public double BondPrice(double time, double maturity, double shortRate)
    {
        (double logA, double b) = Affine(time, maturity);
        return Math.Exp(logA + b * Guard.Rate(shortRate));
    }

    /// <summary>A(t, S) in the bond price A·exp(B·r).</summary>
    /// <exception cref="ArgumentException">
    /// A time is negative or not finite, or the time is after the maturity.
    /// </exception>
    public double AffineA(double time, double maturity) => Math.Exp(Affine(time, maturity).LogA);

    /// <summary>B(t, S) in the bond price A·exp(B·r). It has the paper's sign: negative before maturity.</summary>
    /// <exception cref="ArgumentException">
    /// A time is negative or not finite, or the time is after the maturity.
    /// </exception>
    public double AffineB(double time, double maturity) => Affine(time, maturity).B;

    /// <summary>The parameters, and the curve if the model is fitted to one.</summary>
    public override string ToString() => $"Hull-White with {Parameters}" + (IsFitted ? $", fitted to {Curve}" : "");

    /// <summary>
    /// The same model, which reads no caller's function after a time unless it is asked for a later one. Its bumps keep
    /// that bound.
    /// </summary>
    internal HullWhiteModel Until(double lastTime)
    {
        ModelIntegrals integrals = _integrals.Until(lastTime);
        DiscountCurve curve = IsFitted ? Curve.Until(lastTime) : Curve;
        if (Curve.Projections.Count > 0 && IsOpaque)
        {
            curve = curve.Projecting(
                Curve.Projections.ToDictionary(pair => pair.Key, pair => pair.Value.Until(lastTime)));
        }

        return integrals == _integrals && curve == Curve ? this : new(integrals.Parameters, curve, integrals);
    }

    internal ModelPoint At(double time) =>
        IsFitted ? _integrals.At(time) with { LogDiscount = Curve.LogDiscount(time) } : _integrals.At(time);

    /// <summary>The same at times that do not fall from lane to lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void At(Vector<double> times, ref ModelLanes lanes)
    {
        Vector<double> logDiscount = IsFitted ? Curve.LogDiscount(times) : default;
        _integrals.At(times, ref lanes);
        lanes.LogDiscount += logDiscount;
    }

    /// <summary>The point of an expiry, up to which the variance must be representable.</summary>
    internal ModelPoint AtHorizon(double time) =>
        At(time) is var point && point.Decay > LeastDecay && point.Decay * LeastDecay < 1
            ? point
            : throw Guard.Broken(
                "expiry",
                time,
                $"the integral of the mean reversion up to it",
                $"must lie between {-MostTotalReversion} and {MostTotalReversion}");

    /// <summary>The slope in x of −ln(P(t, to)/P(t, from)), the same at every t.</summary>
    internal double Between(in ModelPoint from, in ModelPoint to) => _integrals.Between(from, to);

    /// <summary>The same in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Vector<double> Between(in ModelLanes from, in ModelLanes to) => _integrals.Between(from, to);

    /// <summary>
    /// The times at which the price of a bond of fixed maturity, as a function of x, has a kink in time.
    /// </summary>
    internal void AddKnots(double horizon, List<double> knots)
    {
        Parameters.AddReversionKnots(horizon, knots);
        Parameters.AddVolatilityKnots(horizon, knots);
    }

    internal PeriodMoments MomentsOver(double start, double end) => PeriodMoments.Of(_integrals, start, end);

    internal ParameterGradient NewGradient() => new(_integrals, Volatility);

    internal HullWhiteModel With(DiscountCurve curve) => new(Parameters, curve, _integrals);

    internal HullWhiteModel With(ModelParameters parameters) => new(parameters with { IsBumped = true }, Curve);

    /// <summary>P(t,S) = P(0,S)/P(0,t)·exp(B·(r − f(0,t)) − ½B²·Var r(t)).</summary>
    private (double LogA, double B) Affine(double time, double maturity)
    {
        time = Guard.NotAfter(Guard.Time(time), Guard.Time(maturity), "the maturity", nameof(time));
        HullWhiteModel model = Until(maturity);
        ModelPoint now = model.AtHorizon(time);
        ModelPoint end = model.At(maturity);
        double slope = model.Between(now, end);
        double b = -slope / now.Decay;
        double logForward = end.LogDiscount - now.LogDiscount;
        return (logForward - b * model.Curve.Forward(time, after: true) - 0.5 * slope * slope * now.Variance, b);
    }
}
