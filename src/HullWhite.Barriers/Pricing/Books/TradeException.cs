namespace HullWhite.Barriers;

/// <summary>A trade in a book could not be priced. The inner exception says why.</summary>
public sealed class TradeException : Exception
{
    internal TradeException(int index, Exception cause)
        : base(
            FormattableString.Invariant($"The trade at index {index} could not be priced: {cause.Message}"), cause) =>
            Index = index;

    /// <summary>The position in the book of the first trade that failed.</summary>
    public int Index { get; }
}
