using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// When a bond may be redeemed early, and at what prices. There may be 50,000 times, which is every day for over a
/// century, and none is ever moved. A right whose notice is past has lapsed.
/// </summary>
public sealed class ExerciseSchedule
{
    // A limit on input: above any premium, and below a price typed per 100.
    private const double MostPrice = 10;

    private readonly double[] _times;
    private readonly double[] _prices;
    private readonly double[] _notices;

    private ExerciseSchedule(double[] times, double[] prices, BondPriceKind kind, double[] notices)
    {
        _times = times;
        _prices = prices;
        _notices = notices;
        Kind = Guard.Defined(kind);
    }

    /// <summary>When the bond is redeemed.</summary>
    public IReadOnlyList<double> Times => Array.AsReadOnly(_times);

    /// <summary>The price at each time, per unit of the face value outstanding.</summary>
    public IReadOnlyList<double> Prices => Array.AsReadOnly(_prices);

    /// <summary>Whether accrued interest is paid on top of the prices.</summary>
    public BondPriceKind Kind { get; }

    /// <summary>When each choice is made.</summary>
    public IReadOnlyList<double> NoticeTimes => Array.AsReadOnly(_notices);

    /// <summary>One price at all times.</summary>
    /// <param name="times">Increasing times in years from today. They may lie between coupon dates, or be past.</param>
    /// <param name="price">Per unit of the face value outstanding: 1.02 for 102.</param>
    /// <param name="kind">Whether accrued interest is paid on top.</param>
    /// <exception cref="ArgumentException">
    /// The times are not increasing, or a price is not positive or is above 10.
    /// </exception>
    public static ExerciseSchedule AtPrice(
        IEnumerable<double> times, double price = 1, BondPriceKind kind = BondPriceKind.Clean)
    {
        double[] copy = Guard.AnyTimes(times);
        PerUnitOfFace(price, nameof(price));
        return new ExerciseSchedule(copy, Array.ConvertAll(copy, _ => price), kind, copy);
    }

    /// <summary>A price for each time.</summary>
    /// <param name="times">Increasing times in years from today. They may lie between coupon dates, or be past.</param>
    /// <param name="prices">Per unit of the face value outstanding: 1.02 for 102.</param>
    /// <param name="kind">Whether accrued interest is paid on top.</param>
    /// <exception cref="ArgumentException">As for <see cref="AtPrice"/>, or the lengths differ.</exception>
    public static ExerciseSchedule AtPrices(
        IEnumerable<double> times, IEnumerable<double> prices, BondPriceKind kind = BondPriceKind.Clean)
    {
        double[] copy = Guard.AnyTimes(times);
        return new ExerciseSchedule(copy, Guard.Values(prices, copy.Length, PerUnitOfFace), kind, copy);
    }

    /// <summary>The same rights, each decided <paramref name="notice"/> years before the redemption.</summary>
    /// <exception cref="ArgumentException">The notice is negative, or is a year or more.</exception>
    public ExerciseSchedule WithNotice(double notice) => WithNoticeTimes(Lags.Shifted(_times, -Lags.Checked(notice)));

    /// <summary>The same rights, decided at the given times.</summary>
    /// <exception cref="ArgumentException">A time is missing or after its redemption, or the times fall.</exception>
    public ExerciseSchedule WithNoticeTimes(IEnumerable<double> noticeTimes) =>
        new(_times, _prices, Kind, Lags.Earlier(noticeTimes, _times, "its redemption"));

    /// <summary>The rights in words.</summary>
    public override string ToString() =>
        $"at times {Text.Of(_times)} for {(Kind == BondPriceKind.Clean ? "clean" : "dirty")} prices {Text.Of(_prices)}"
        + (_notices.SequenceEqual(_times) ? "" : $", with notice at {Text.Of(_notices)}");

    internal static double PerUnitOfFace(double price, string name) => Guard.Positive(price, name) <= MostPrice
        ? price
        : throw Guard.Broken(name, price, $"prices are per unit of face value (1.02 for 102), at most {MostPrice}");
}
