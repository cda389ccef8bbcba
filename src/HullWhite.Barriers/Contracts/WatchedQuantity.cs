using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// What a barrier, a digital or a note watches. Levels are in its own units: a price per unit of face value, or a rate
/// as a decimal.
/// </summary>
public sealed class WatchedQuantity
{
    // A choice: a tenor holds a whole number of periods if it misses by less than this share of one, as 0.333 does.
    private const double PeriodSlack = 0.02;

    // A limit on input: monthly for a century.
    private const int MostPeriods = 1200;

    private static readonly BondWeight PerUnitOfCash = new(0, Rolls: true, Numerator: 0, Denominator: 1);

    private readonly BondWeight[] _bonds;
    private readonly Details _details;

    private WatchedQuantity(BondWeight[] bonds, Details details)
    {
        _bonds = bonds;
        _details = details;
        LastTime = IsRolling ? double.PositiveInfinity : bonds[bonds[0].Rolls ? 1 : 0].Maturity;
    }

    /// <summary>
    /// The instantaneous short rate. On a monitoring date where the forward curve jumps, it is the rate that follows.
    /// </summary>
    public static WatchedQuantity ShortRate { get; } = new([], Details.None);

    /// <summary>Whether it is a rate, which rises with the short rate; or a price, which falls.</summary>
    public bool IsRate => _bonds.Length == 0 || _details.Swap is not null;

    /// <summary>Whether its period moves on with the moment of watching.</summary>
    public bool IsRolling => _bonds is [] or [.., { Rolls: true }] || OwnLeg is not null;

    /// <summary>The name of the curve that projects the rate, or null for the discount curve.</summary>
    public string? Index => _details.Index;

    /// <summary>
    /// The maturities of the zero-coupon bonds that make it: from the moment of watching if it rolls, and else from
    /// today. The short rate and a contract's own fixings have none.
    /// </summary>
    public IReadOnlyList<double> Maturities =>
        [.. _bonds.Skip(OwnFrom is not null ? _bonds.Length : IsRate ? 0 : 1).Select(bond => bond.Maturity)];

    /// <summary>The past values that were given: times and values.</summary>
    public IReadOnlyList<KeyValuePair<double, double>> PastFixings => Fixings.Pairs;

    /// <summary>
    /// The quantity is a ratio of two sums of these bonds, which come by maturity. The short rate has none. A leg's own
    /// fixings have those of the next period to be watched.
    /// </summary>
    internal ReadOnlySpan<BondWeight> Bonds => _bonds;

    internal Fixings Fixings => _details.Fixings;

    /// <summary>If it stands for a contract's own fixings, the first time that is watched.</summary>
    internal double? OwnFrom => _details.OwnFrom;

    /// <summary>The leg of that contract, once it is known.</summary>
    internal FloatingRateLeg? OwnLeg => _details.OwnLeg;

    /// <summary>The last time at which the quantity exists.</summary>
    internal double LastTime { get; }

    /// <summary>The price of the zero-coupon bond that pays 1 at <paramref name="maturity"/>.</summary>
    /// <exception cref="ArgumentException">The maturity is negative or not finite.</exception>
    public static WatchedQuantity BondPrice(double maturity) => ValueOf([new CashFlow(Guard.Time(maturity), 1)]);

    /// <summary>
    /// The simple rate from the moment of watching to <paramref name="tenor"/> years later, like EURIBOR.
    /// </summary>
    /// <param name="tenor">The length of the period in years.</param>
    /// <param name="accrual">Its year fraction; by default the tenor.</param>
    /// <exception cref="ArgumentException">A number is not positive and finite.</exception>
    public static WatchedQuantity SimpleRate(double tenor, double? accrual = null) => ParRate(
        ParRateTerms.Of(CouponSchedule.Single(0, "start", Guard.Positive(tenor), nameof(tenor), accrual), rolls: true));

    /// <summary>The simple forward rate between two fixed times. It can be watched up to its start.</summary>
    /// <param name="start">Years from today.</param>
    /// <param name="end">Years from today.</param>
    /// <param name="accrual">The period's year fraction; by default the difference of the times.</param>
    /// <exception cref="ArgumentException">A number is not finite, or the end is not after the start.</exception>
    public static WatchedQuantity ForwardRate(double start, double end, double? accrual = null) =>
        ParRate(ParRateTerms.Of(CouponSchedule.Single(start, nameof(start), end, nameof(end), accrual), rolls: false));

    /// <summary>
    /// The forward par rate of a swap whose legs share their periods. It can be watched up to the swap's start. For
    /// any other swap, see <see cref="InterestRateSwap.ParRate"/>.
    /// </summary>
    /// <param name="start">Years from today.</param>
    /// <param name="paymentTimes">Increasing times of the fixed payments, all after the start.</param>
    /// <param name="accruals">The year fraction of each payment; by default the differences of the times.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, the times are not increasing, or an accrual is missing or not positive.
    /// </exception>
    public static WatchedQuantity SwapRate(
        double start, IEnumerable<double> paymentTimes, IEnumerable<double>? accruals = null) =>
        ParRate(ParRateTerms.Of(CouponSchedule.Future(start, nameof(start), paymentTimes, accruals), rolls: false));

    /// <summary>
    /// The constant-maturity swap rate: the par rate of a swap that starts at the moment of watching.
    /// </summary>
    /// <param name="tenor">The length of the swap in years.</param>
    /// <param name="fixedPeriod">The length of a fixed period in years.</param>
    /// <param name="floatingPeriod">
    /// The length of a floating period; by default a fixed one's. It matters only with an index.
    /// </param>
    /// <param name="fixedAccrual">The year fraction of a fixed period; by default its length.</param>
    /// <exception cref="ArgumentException">
    /// A number is not positive and finite, or the tenor is not a whole number of periods, at most 1,200.
    /// </exception>
    public static WatchedQuantity RollingSwapRate(
        double tenor, double fixedPeriod = 1, double? floatingPeriod = null, double? fixedAccrual = null)
    {
        double[] ends = Divided(Guard.Time(Guard.Positive(tenor), nameof(tenor)), fixedPeriod, nameof(fixedPeriod));
        double accrual = Guard.Positive(fixedAccrual ?? ends[0], nameof(fixedAccrual));
        var fixedLeg = CouponSchedule.Future(0, "start", ends, ends.Select(_ => accrual));
        var floatingLeg = CouponSchedule.Of(0, Divided(tenor, floatingPeriod ?? fixedPeriod, nameof(floatingPeriod)));
        return ParRate(new ParRateTerms(fixedLeg, floatingLeg, 0, Rolls: true));
    }

    /// <summary>
    /// The rate of each of the contract's own floating periods, without its spread, watched as it fixes. It brings its
    /// own dates, so a barrier on it takes no monitoring. A compounded period is watched at its start, by the forward
    /// rate over it.
    /// </summary>
    /// <param name="from">Fixings before this time are not watched. By default all are.</param>
    /// <exception cref="ArgumentException">The time is NaN.</exception>
    public static WatchedQuantity OwnFixings(double from = double.NegativeInfinity) =>
        new([], Details.None with { OwnFrom = double.IsNegativeInfinity(from) ? from : Guard.AnyTime(from) });

    /// <summary>
    /// The same rate, projected from the curve that <see cref="DiscountCurve.WithProjection"/> names.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The name is blank, or the quantity is a price, the short rate or a contract's own fixings.
    /// </exception>
    public WatchedQuantity WithIndex(string index) => _details is { Swap: { } swap, OwnFrom: null }
        ? new(swap.Bonds(isProjected: true), _details with { Index = Guard.Name(index) })
        : throw new ArgumentException($"index is {index}, but {this} cannot be given one.", nameof(index));

    /// <summary>
    /// The same quantity with its past values. A digital, a range accrual or a note needs those that bear on what is
    /// still to be paid. For a barrier, one that was watched and lay at or beyond a level is a touch. Levels are then
    /// read at those past times. On a date today, today's value is used if it is given.
    /// </summary>
    /// <param name="times">Increasing times up to today.</param>
    /// <param name="values">In the quantity's own units.</param>
    /// <exception cref="ArgumentException">
    /// A time is after today, the times are not increasing, a rate is a percentage, or the lengths differ; or the
    /// quantity is a contract's own fixings, which its leg has.
    /// </exception>
    public WatchedQuantity WithFixings(IEnumerable<double> times, IEnumerable<double> values) => OwnFrom is null
        ? new(_bonds, _details with { Fixings = Fixings.Create(times, values, CheckLevel, nameof(values)) })
        : throw new ArgumentException("values are given, but a contract's own fixings go in its leg.", nameof(values));

    /// <summary>The quantity in words.</summary>
    public override string ToString()
    {
        string end = _bonds is [.., var last] ? Text.Of(last.Maturity) : "";
        string kind = (Index is null ? "" : Index + " ") + (_details.Swap?.Fixed.Count > 1 ? "swap rate" : "rate");
        return OwnFrom is not null ? "the period's own rate"
            : _bonds is [] ? "the short rate"
            : !IsRate ? $"the price of the bond that matures at {end}"
            : IsRolling ? $"the {end}-year {kind}"
            : $"the forward {kind} from {Text.Of(_bonds[0].Maturity)} to {end}";
    }

    internal Func<double, string, double> CheckLevel => IsRate ? Guard.Rate : Guard.Finite;

    internal static WatchedQuantity ValueOf(ReadOnlySpan<CashFlow> flows)
    {
        var bonds = new BondWeight[flows.Length + 1];
        bonds[0] = PerUnitOfCash;
        for (int i = 0; i < flows.Length; i++)
        {
            bonds[i + 1] = new BondWeight(flows[i].Time, Rolls: false, flows[i].Amount, 0);
        }

        return new WatchedQuantity(bonds, Details.None);
    }

    internal static WatchedQuantity ParRate(ParRateTerms swap, string? index = null) =>
        new(swap.Bonds(index is not null), Details.None with { Swap = swap, Index = index });

    /// <summary>A leg's own fixings from a time on.</summary>
    internal static WatchedQuantity FixingsOf(FloatingRateLeg leg, double from)
    {
        // Once all have fixed, the rate of the last one's tenor from today stands in for the next.
        CouponPeriod period = leg.PeriodFixedAt(from);
        double shift = Math.Max(0, -period.Start);
        var swap = ParRateTerms.Of(
            CouponSchedule.Single(period.Start + shift, "start", period.End + shift, "end", period.Accrual), false);
        return new(swap.Bonds(leg.Index is not null), new Details(swap, leg.Index, leg.OwnFixings, from, leg));
    }

    /// <summary>The quantity, if it can be watched apart from a floating leg.</summary>
    internal static WatchedQuantity Alone(WatchedQuantity? quantity, string name) =>
        quantity is { OwnFrom: not null, OwnLeg: null }
            ? throw new ArgumentException($"{name} is OwnFixings, but only a barrier on a cap or swap has those.", name)
            : quantity ?? throw new ArgumentNullException(name);

    /// <summary>The last maturity that it needs, if it is watched up to a time.</summary>
    internal double LastMaturity(double time) => OwnLeg is { } leg ? leg.PeriodFixedAt(time).End
        : _bonds is [.., var last] ? last.Maturity + (last.Rolls ? time : 0)
        : time;

    /// <summary>Whether the two take the same values from today on.</summary>
    internal bool IsSameAs(WatchedQuantity other) => this == other || (Bonds.SequenceEqual(other.Bonds)
        && Index == other.Index && (OwnLeg is null ? other.OwnLeg is null : other.OwnLeg?.FixesLike(OwnLeg) is true));

    /// <summary>A quantity that ends within rounding of the time ends at that time.</summary>
    internal WatchedQuantity AlignedWith(double time) =>
        LastTime != time && Math.Abs(LastTime - time) <= Rounding.SameTime ? EndingAt(time) : this;

    private static double[] Divided(double tenor, double period, string name)
    {
        double count = Math.Round(tenor / Guard.Positive(period, name));
        return count is >= 1 and <= MostPeriods && Math.Abs(tenor / count - period) <= PeriodSlack * period / count
            ? [.. Enumerable.Range(1, (int)count).Select(i => i == count ? tenor : tenor * i / count)]
            : throw Guard.Broken(
                name, period, $"the tenor, {tenor}, must be a whole number of periods, at most {MostPeriods}");
    }

    private WatchedQuantity EndingAt(double time) => new(
        Array.ConvertAll(
            _bonds,
            bond => bond.Rolls || bond.Maturity > time + Rounding.SameTime ? bond : bond with { Maturity = time }),
        _details);

    /// <summary>What a bond's price does without.</summary>
    private sealed record Details(
        ParRateTerms? Swap, string? Index, Fixings Fixings, double? OwnFrom = null, FloatingRateLeg? OwnLeg = null)
    {
        public static Details None { get; } = new(null, null, Fixings.None);
    }
}
