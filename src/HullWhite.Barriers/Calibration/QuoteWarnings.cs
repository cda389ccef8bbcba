using HullWhite.Barriers.Numerics;
using static System.FormattableString;

namespace HullWhite.Barriers;

/// <summary>Points out quotes that are valid, but more likely to be a slip than a market.</summary>
internal static class QuoteWarnings
{
    // A choice: 10 and 400 basis points. A Black volatility taken for a normal one is above this range, and a normal
    // one taken for a Black one is below it.
    private const double LeastUsual = 0.001;
    private const double MostUsual = 0.04;

    /// <summary>Why the quote's sign cannot be right, or null if it can.</summary>
    public static string? WrongSign(Quote quote)
    {
        if (quote.Kind != QuoteKind.Price || quote.Value / quote.Contract.Notional >= 0 || !quote.Contract.IsOneSigned)
        {
            return null;
        }

        return $"its price is {Text.Of(quote.Value)}, but " + (quote.Contract.Notional > 0
            ? "a long position in this contract cannot have a negative price. A short one takes a negative notional."
            : "its notional is negative, and a short position in this contract cannot have a positive price.");
    }

    /// <summary>The likely slip in a quote, or null.</summary>
    public static string? Of(Quote quote, DiscountCurve curve) =>
        WrongSign(quote) ?? (quote.Contract is RateOption ? UnusualSize(quote, curve) : null);

    private static string? UnusualSize(Quote quote, DiscountCurve curve)
    {
        VolatilityScale scale = quote.ScaleOn(curve, null);
        double timeValue = quote.TimeValue(curve);
        if (timeValue < 0)
        {
            string intrinsic = Text.Of(quote.Contract.Notional * scale.Intrinsic);
            return $"{quote.Figure()} falls short of the intrinsic value, {intrinsic}. {Hint(quote.Kind, false)}";
        }

        // A price whose time value is lost in rounding says nothing of the volatility.
        double normal = quote.Kind == QuoteKind.NormalVolatility ? quote.Value : scale.Volatility(timeValue);
        bool isLost = normal == 0 && quote is { Kind: QuoteKind.Price, Value: not 0 };
        if (isLost || normal is >= LeastUsual and <= MostUsual)
        {
            return null;
        }

        bool isHigh = normal is not < LeastUsual;
        string size = double.IsNaN(normal) ? Invariant($"over {Guard.MaxVolatility}") : Invariant($"about {normal:G2}");
        string meaning = quote.Kind == QuoteKind.NormalVolatility ? "" : $" means a normal volatility of {size}, which";
        return Invariant($"{quote.Figure()}{meaning} is outside the usual {LeastUsual} to {MostUsual}. ")
            + Hint(quote.Kind, isHigh);
    }

    private static string Hint(QuoteKind kind, bool isHigh) => (kind, isHigh) switch
    {
        (QuoteKind.Price, _) => "Is the price for the whole notional, and the strike a decimal?",
        (QuoteKind.NormalVolatility, true) => "Is it a Black volatility, or a percentage? 75 basis points is 0.0075.",
        (QuoteKind.NormalVolatility, false) => "Is it missing, or scaled twice? 75 basis points is 0.0075.",
        (_, true) => "Is the volatility or the shift a percentage? A shift of 1% is 0.01.",
        (_, false) => "Is it a normal volatility? A Black volatility of 20% is 0.2.",
    };
}
