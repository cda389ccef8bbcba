namespace HullWhite.Barriers;

/// <summary>What became of one trade in a book: a valuation, or the reason why there is none.</summary>
public sealed class TradeResult
{
    internal TradeResult(Valuation? valuation, Exception? error) => (Valuation, Error) = (valuation, error);

    /// <summary>The trade's valuation, or null if it failed.</summary>
    public Valuation? Valuation { get; }

    /// <summary>What pricing the trade alone would throw, or null if it was priced.</summary>
    public Exception? Error { get; }

    /// <summary>The price with its error estimate, or why there is none.</summary>
    public override string ToString() => Valuation?.Describe() ?? $"Failed: {Error?.Message}";
}

/// <summary>What became of one trade's Greeks or ladder in a book.</summary>
/// <typeparam name="T">What was asked for.</typeparam>
public sealed class TradeResult<T>
    where T : class
{
    private readonly int _index;
    private readonly T? _value;

    internal TradeResult(int index, T? value, Exception? error)
    {
        _index = index;
        _value = value;
        Error = error;
    }

    /// <summary>The result.</summary>
    /// <exception cref="TradeException">The trade failed.</exception>
    public T Value => _value ?? throw new TradeException(_index, Error!);

    /// <summary>What asking for the trade alone would throw, or null if it did not fail.</summary>
    public Exception? Error { get; }

    /// <summary>The result, or why there is none.</summary>
    public override string ToString() => _value?.ToString() ?? $"Failed: {Error?.Message}";
}
