using System.Collections.ObjectModel;
using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Today's discount factors. Times are years from today, at most 200, and a list has at most 50,000. Zero rates are
/// continuously compounded decimals, may be negative, and must lie within ±1.5.
/// </summary>
public abstract class DiscountCurve
{
    // A choice: a forward rate comes from zero rates of about this size, and has their rounding.
    private const double UsualRate = 0.05;

    // A choice: today's discount factor may miss 1 by this much, which allows for the rounding in another library.
    private const double FactorSlack = 1e-12;

    private static readonly ReadOnlyDictionary<string, DiscountCurve> NoProjections =
        new(new Dictionary<string, DiscountCurve>());

    private protected DiscountCurve()
    {
    }

    /// <summary>
    /// The times of the pillars; for your own function, its declared knots. A flat curve has one pillar, at 1, and one
    /// that a model's parameters imply has none.
    /// </summary>
    public virtual IReadOnlyList<double> PillarTimes => [];

    /// <summary>The zero rate at each pillar. It is empty for your own function.</summary>
    public virtual IReadOnlyList<double> ZeroRates => [];

    /// <summary>How the curve runs between its pillars; null if it has no <see cref="ZeroRates"/>.</summary>
    public virtual CurveInterpolation? Interpolation => null;

    /// <summary>The curves that project rates, by the names of their indices.</summary>
    public IReadOnlyDictionary<string, DiscountCurve> Projections { get; private set; } = NoProjections;

    /// <summary>Whether this is a caller's function, of which nothing is known but its values.</summary>
    internal virtual bool IsOpaque => false;

    /// <summary>The derivative of the forward rate today.</summary>
    internal abstract double InitialForwardSlope { get; }

    /// <summary>A curve through the pillars whose zero rates are this one's risk buckets, if it has any.</summary>
    internal virtual PillarCurve? Buckets => null;

    private protected virtual DiscountCurve Unbucketed => this;

    /// <summary>The same zero rate at all times.</summary>
    /// <exception cref="ArgumentException">The rate is not finite, or is a percentage.</exception>
    public static DiscountCurve Flat(double rate) =>
        new PillarCurve([1], [Guard.Rate(rate)], CurveInterpolation.LogLinearDiscount);

    /// <summary>A curve through zero rates at increasing times.</summary>
    /// <exception cref="ArgumentException">
    /// A number is not finite, a rate is a percentage, the times are not increasing, or the lengths differ.
    /// </exception>
    public static DiscountCurve FromZeroRates(
        IEnumerable<double> times,
        IEnumerable<double> zeroRates,
        CurveInterpolation interpolation = CurveInterpolation.LogLinearDiscount)
    {
        double[] pillars = Pillars(times);
        return new PillarCurve(
            pillars, Guard.Values(zeroRates, pillars.Length, Guard.Rate), Guard.Defined(interpolation));
    }

    /// <summary>A curve through discount factors at increasing times. A factor at time 0 must be 1.</summary>
    /// <exception cref="ArgumentException">
    /// A factor is not positive or implies a rate beyond the bound, the times are not increasing, or the lengths
    /// differ.
    /// </exception>
    public static DiscountCurve FromDiscountFactors(
        IEnumerable<double> times,
        IEnumerable<double> discountFactors,
        CurveInterpolation interpolation = CurveInterpolation.LogLinearDiscount)
    {
        double[] pillars = Pillars(times), factors = Guard.Values(discountFactors, pillars.Length, Guard.Positive);
        double[] rates =
            [.. pillars.Select((time, i) => -LogOfFactor(factors[i], time, nameof(discountFactors)) / time)];
        rates[0] = pillars[0] == 0 ? rates[1] : rates[0];
        return new PillarCurve(pillars, rates, Guard.Defined(interpolation));
    }

    /// <summary>
    /// Your own curve, for instance from another library. It must always give the same value for a time, and be safe to
    /// call from several threads.
    /// </summary>
    /// <param name="discount">
    /// The discount factor at a time; 1 at time 0. Interpolate between dates; do not round to them. A price reads it
    /// no later than the last time that the contract needs.
    /// </param>
    /// <param name="knots">
    /// Increasing times at which the forward rate jumps or has a kink: the pillars. Those left out are searched for, by
    /// reading the curve about every two days.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The factor at time 0 is not 1, or the knots are not increasing times.
    /// </exception>
    public static DiscountCurve FromFunction(Func<double, double> discount, IEnumerable<double>? knots = null)
    {
        ArgumentNullException.ThrowIfNull(discount);
        LogOfFactor(discount(0), 0, nameof(discount));
        return new CallerCurve(discount, Guard.Times(knots ?? [], least: 0, nameof(knots)));
    }

    /// <summary>
    /// The same curve with risk buckets at these times. A bucket raises the zero rate at its time and at no other of
    /// them, by forward rates that are flat between the times and past the last.
    /// </summary>
    /// <exception cref="ArgumentException">The times are not increasing, or none is after today.</exception>
    public DiscountCurve WithBuckets(IEnumerable<double> times) =>
        new BucketedCurve(Unbucketed, ZeroThrough(Pillars(times))) { Projections = Projections };

    /// <summary>
    /// The same curve with a second one, from which the legs and rates that name an index are projected. The basis
    /// between the two does not move. Each index may have its own curve, and has its own ladder.
    /// </summary>
    /// <param name="index">Any name, such as "EURIBOR6M". Case matters, and a name given again is replaced.</param>
    /// <param name="projection">The curve whose forward rates are the index's.</param>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public DiscountCurve WithProjection(string index, DiscountCurve projection)
    {
        ArgumentNullException.ThrowIfNull(projection);
        Dictionary<string, DiscountCurve> all = Projections.ToDictionary(pair => pair.Key, pair => pair.Value);
        all[Guard.Name(index)] = projection;
        return Projecting(new ReadOnlyDictionary<string, DiscountCurve>(all));
    }

    /// <summary>Today's price of 1 paid at a time.</summary>
    /// <exception cref="ArgumentException">
    /// The time is not from 0 to 200, or your own function returns a value that breaks a rule.
    /// </exception>
    public double Discount(double time) => Math.Exp(Until(Guard.Time(time)).LogDiscount(time));

    /// <summary>
    /// The instantaneous forward rate; where it jumps, the rate that follows. For that it reads your own functions up
    /// to 1/8 year later.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The time is not from 0 to 200, or your own function has no slope there.
    /// </exception>
    public double ForwardRate(double time) => Forward(Guard.Time(time), after: true);

    /// <summary>Today's value of a fixed leg that pays a rate of 1: Σ accrual·P(payment).</summary>
    /// <param name="start">Years from today.</param>
    /// <param name="paymentTimes">Increasing times of the fixed payments, all after the start.</param>
    /// <param name="accruals">The year fraction of each payment; by default the differences of the times.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, the times are not increasing, or an accrual is missing or not positive.
    /// </exception>
    public double Annuity(double start, IEnumerable<double> paymentTimes, IEnumerable<double>? accruals = null) =>
        Periods(start, paymentTimes, accruals).Sum(period => period.Accrual * Discount(period.End));

    /// <summary>
    /// The forward par rate of a swap whose legs share their periods. Without an index it is
    /// (P(start) − P(end))/annuity.
    /// </summary>
    /// <param name="start">Years from today.</param>
    /// <param name="paymentTimes">Increasing times of the payments, all after the start.</param>
    /// <param name="accruals">The year fraction of each fixed payment; by default the differences of the times.</param>
    /// <param name="index">A name given to <see cref="WithProjection"/>; by default this curve projects.</param>
    /// <exception cref="ArgumentException">As for <see cref="Annuity"/>, or the index has no curve.</exception>
    public double SwapRate(
        double start, IEnumerable<double> paymentTimes, IEnumerable<double>? accruals = null, string? index = null)
    {
        DiscountCurve projection = ProjectionOf(index);
        double floating = 0;
        double annuity = 0;
        foreach ((double from, double to, double accrual) in Periods(start, paymentTimes, accruals))
        {
            double discount = Discount(to);
            floating += discount * (projection.Discount(from) / projection.Discount(to) - 1);
            annuity += discount * accrual;
        }

        return floating / annuity;
    }

    /// <summary>The terms in words, with those of each projection.</summary>
    public sealed override string ToString() =>
        Describe() + string.Concat(Projections.Select(pair => $"; {pair.Key} from {pair.Value.Describe()}"));

    /// <summary>The terms but for the projections.</summary>
    internal abstract string Describe();

    /// <summary>
    /// The same curve, which reads no caller's function after a time unless it is asked for a later one.
    /// </summary>
    internal virtual DiscountCurve Until(double lastTime) => this;

    /// <summary>The curve that projects an index's rates. With no index that is this one.</summary>
    internal DiscountCurve ProjectionOf(string? index) => index is null ? this
        : Projections.TryGetValue(index, out DiscountCurve? projection) ? projection
        : throw new ArgumentException(
            $"index is {index}, but the curve has no projection of that name"
                + (Projections.Count == 0 ? "" : $", only {string.Join(", ", Projections.Keys)}")
                + ". Add it by WithProjection.",
            nameof(index));

    /// <summary>The same curve with other projections.</summary>
    internal DiscountCurve Projecting(IReadOnlyDictionary<string, DiscountCurve> projections)
    {
        var copy = (DiscountCurve)MemberwiseClone();
        copy.Projections = projections;
        return copy;
    }

    internal abstract double LogDiscount(double time);

    /// <summary>The same at times that do not fall from lane to lane.</summary>
    internal virtual Vector<double> LogDiscount(Vector<double> times) =>
        Lanes.Each(times, this, static (curve, time) => curve.LogDiscount(time));

    /// <summary>Where the forward rate jumps, <paramref name="after"/> picks the side.</summary>
    internal abstract double Forward(double time, bool after);

    /// <summary>The forward rate, and a bound on its rounding.</summary>
    internal virtual (double Rate, double Noise) NoisyForward(double time, bool after)
    {
        double rate = Forward(time, after);
        return (rate, Rounding.Chain * (UsualRate + Math.Abs(rate)));
    }

    internal abstract void AddKnots(double horizon, List<double> knots);

    /// <summary>The curve with one bucket raised.</summary>
    internal virtual DiscountCurve Bumped(int bucket, double size) =>
        Buckets is { } buckets ? new BucketedCurve(Unbucketed, buckets.WithRateBumped(bucket, size)) : this;

    private protected static PillarCurve ZeroThrough(double[] times) =>
        new(times, new double[times.Length], CurveInterpolation.LogLinearDiscount);

    private protected static double LogOfFactor(double factor, double time, string name)
    {
        double log = Math.Log(factor);
        if (Math.Abs(log) < Guard.MaxRate * time + FactorSlack)
        {
            return time == 0 ? 0 : log;
        }

        name = FormattableString.Invariant($"{name}({time})");
        throw Guard.Positive(factor, name) > 0 && time == 0
            ? Guard.Broken(name, factor, $"today's discount factor must be 1")
            : Guard.Broken(
                name,
                factor,
                $"decimals are expected: it implies a zero rate of {-log / time},",
                $"which must lie between {-Guard.MaxRate} and {Guard.MaxRate}");
    }

    private static IEnumerable<(double Start, double End, double Accrual)> Periods(
        double start, IEnumerable<double> paymentTimes, IEnumerable<double>? accruals)
    {
        double[] times = Guard.Times(paymentTimes);
        Guard.After(times[0], Guard.Time(start), "the start", "paymentTimes[0]");
        double[] starts = [start, .. times];
        double[]? given = accruals is null ? null : Guard.Values(accruals, times.Length, Guard.Positive);
        return times.Select((end, i) => (starts[i], end, given?[i] ?? end - starts[i]));
    }

    private static double[] Pillars(IEnumerable<double> times)
    {
        double[] pillars = Guard.Times(times);
        if (pillars is [0])
        {
            throw Guard.Broken("times[0]", 0, $"a curve needs at least one time after today");
        }
        for (int i = 1; i < pillars.Length; i++)
        {
            if (pillars[i] - pillars[i - 1] <= Rounding.Finest * pillars[i])
            {
                throw Guard.Broken(
                    FormattableString.Invariant($"times[{i}]"),
                    pillars[i],
                    $"it repeats the one before, {pillars[i - 1]}, to within rounding");
            }
        }

        return pillars;
    }
}
