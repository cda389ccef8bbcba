using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// One bond's weights in the numerator and the denominator of a ratio. A rolling bond matures a fixed time after the
/// moment of watching.
/// </summary>
internal readonly record struct BondWeight(double Maturity, bool Rolls, double Numerator, double Denominator);

/// <summary>
/// What a barrier watches. Levels are in its own units: a price per unit of face value, or a rate as a decimal.
/// </summary>
public sealed class WatchedQuantity
{
    private static readonly BondWeight PerUnitOfCash = new(0, Rolls: true, Numerator: 0, Denominator: 1);
    private readonly BondWeight[] _bonds;

    private WatchedQuantity(BondWeight[] bonds) => _bonds = bonds;

    /// <summary>
    /// The instantaneous short rate. On a monitoring date where the forward curve jumps, it is the rate that follows.
    /// </summary>
    public static WatchedQuantity ShortRate { get; } = new([]);

    /// <summary>
    /// The quantity is a ratio of two sums of these bonds, which come by maturity. The short rate has none.
    /// </summary>
    internal ReadOnlySpan<BondWeight> Bonds => _bonds;

    /// <summary>Rates rise with the short rate, and prices fall.</summary>
    internal bool IsRate => _bonds.Length == 0 || _bonds[0].Numerator != 0;

    /// <summary>The last time at which the quantity exists.</summary>
    internal double LastTime =>
        _bonds.Length == 0 || _bonds[^1].Rolls ? double.PositiveInfinity : _bonds[_bonds[0].Rolls ? 1 : 0].Maturity;

    /// <summary>The price of the zero-coupon bond that pays 1 at <paramref name="maturity"/>.</summary>
    /// <exception cref="ArgumentException">The maturity is negative or not finite.</exception>
    public static WatchedQuantity BondPrice(double maturity) => ValueOf([new CashFlow(Guard.Time(maturity), 1)]);

    /// <summary>
    /// The simple rate from the moment of watching to <paramref name="tenor"/> years later, like LIBOR.
    /// </summary>
    /// <param name="tenor">The length of the period in years.</param>
    /// <param name="accrual">Its year fraction; by default the tenor.</param>
    /// <exception cref="ArgumentException">A number is not positive and finite.</exception>
    public static WatchedQuantity SimpleRate(double tenor, double? accrual = null) =>
        ParRate(FixedLeg.Single(0, "start", Guard.Positive(tenor), nameof(tenor), accrual), rolls: true);

    /// <summary>The simple forward rate between two fixed times. It can be watched up to its start.</summary>
    /// <param name="start">Years from today.</param>
    /// <param name="end">Years from today.</param>
    /// <param name="accrual">The period's year fraction; by default the difference of the times.</param>
    /// <exception cref="ArgumentException">A number is not finite, or the end is not after the start.</exception>
    public static WatchedQuantity ForwardRate(double start, double end, double? accrual = null) =>
        ParRate(FixedLeg.Single(start, nameof(start), end, nameof(end), accrual), rolls: false);

    /// <summary>The forward par rate of a swap. It can be watched up to the swap's start.</summary>
    /// <param name="start">Years from today.</param>
    /// <param name="paymentTimes">Increasing times of the fixed payments, all after the start.</param>
    /// <param name="accruals">The year fraction of each payment; by default the differences of the times.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, the times are not increasing, or an accrual is missing or not positive.
    /// </exception>
    public static WatchedQuantity SwapRate(
        double start, IEnumerable<double> paymentTimes, IEnumerable<double>? accruals = null) =>
        ParRate(FixedLeg.Create(start, nameof(start), paymentTimes, accruals), rolls: false);

    internal static WatchedQuantity ValueOf(ReadOnlySpan<CashFlow> flows)
    {
        var bonds = new BondWeight[flows.Length + 1];
        bonds[0] = PerUnitOfCash;
        for (int i = 0; i < flows.Length; i++)
        {
            bonds[i + 1] = new BondWeight(flows[i].Time, Rolls: false, flows[i].Amount, 0);
        }

        return new WatchedQuantity(bonds);
    }

    /// <summary>A quantity that ends within rounding of the time ends at that time.</summary>
    internal WatchedQuantity AlignedWith(double time) =>
        LastTime != time && Math.Abs(LastTime - time) <= Rounding.SameTime ? EndingAt(time) : this;

    /// <summary>(P(start) − P(end))/Σ accrual·P(payment). A rolling rate starts at the moment of watching.</summary>
    internal static WatchedQuantity ParRate(FixedLeg leg, bool rolls)
    {
        double origin = rolls ? leg.Start : 0;
        var bonds = new BondWeight[leg.Payments.Length + 1];
        bonds[0] = new BondWeight(leg.Start - origin, rolls, 1, 0);
        for (int i = 1; i < bonds.Length; i++)
        {
            bonds[i] = new BondWeight(
                leg.Payments[i - 1] - origin, rolls, i == bonds.Length - 1 ? -1 : 0, leg.Accruals[i - 1]);
        }

        return new WatchedQuantity(bonds);
    }

    private WatchedQuantity EndingAt(double time) =>
        new(
            Array.ConvertAll(
                _bonds,
                bond => bond.Rolls || bond.Maturity > time + Rounding.SameTime ? bond : bond with { Maturity = time }));
}
