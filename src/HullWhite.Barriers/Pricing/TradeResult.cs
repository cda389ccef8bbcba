namespace HullWhite.Barriers;

/// <summary>What became of one trade in a book: a valuation, or the reason why there is none.</summary>
public sealed class TradeResult
{
    internal TradeResult(Valuation? valuation, Exception? error) => (Valuation, Error) = (valuation, error);

    /// <summary>The trade's valuation, or null if it failed.</summary>
    public Valuation? Valuation { get; }

    /// <summary>What pricing the trade alone would throw, or null if it was priced.</summary>
    public Exception? Error { get; }
}
