namespace HullWhite.Barriers;

// F# does not see a list of options as a list of contracts, so each call has a generic twin that does the same.
#pragma warning disable RS0026
public sealed partial class BarrierPricer
{
    /// <summary>
    /// Prices a book of any contracts, in its order, on up to <see cref="PricingSettings.MaxThreads"/> threads. Trades
    /// with the same barrier share a solve whatever their strikes and, unless the integral transform is named, their
    /// expiries.
    /// </summary>
    /// <param name="book">The trades: at most 50 million, or 2 million if the sequence cannot tell its length.</param>
    /// <param name="progress">
    /// Is told how many trades are done. Its <c>Report</c> is called from the working threads, one call at a time and
    /// with rising counts; <see cref="Progress{T}"/> then posts its handlers, which may overlap and come in any order.
    /// </param>
    /// <param name="cancellationToken">Stops the work, even inside a solve.</param>
    /// <exception cref="TradeException">A trade failed. <c>PriceEach</c> returns the other results.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public Valuation[] Price(
        IEnumerable<Contract> book, IProgress<int>? progress = null, CancellationToken cancellationToken = default)
    {
        var run = new BookRun(book, Settings, progress, cancellationToken);
        Valuation[] values = new BookPrices(Model, Settings, run, cancellationToken).Solve();
        for (int i = 0; i < values.Length; i++)
        {
            if (run.ErrorOf(i) is { } error)
            {
                throw new TradeException(i, error);
            }
        }

        return values;
    }

    /// <summary>
    /// Prices a book like <c>Price</c>, but reports each failure in its trade's place instead of throwing.
    /// </summary>
    /// <param name="book">The trades: at most 50 million, or 2 million if the sequence cannot tell its length.</param>
    /// <param name="progress">
    /// Is told how many trades are done. Its <c>Report</c> is called from the working threads, one call at a time and
    /// with rising counts; <see cref="Progress{T}"/> then posts its handlers, which may overlap and come in any order.
    /// </param>
    /// <param name="cancellationToken">Stops the work, even inside a solve.</param>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public TradeResult[] PriceEach(
        IEnumerable<Contract> book, IProgress<int>? progress = null, CancellationToken cancellationToken = default)
    {
        var run = new BookRun(book, Settings, progress, cancellationToken);
        Valuation[] values = new BookPrices(Model, Settings, run, cancellationToken).Solve();
        return [.. values.Select((value, i) => new TradeResult(run.ErrorOf(i) is null ? value : null, run.ErrorOf(i)))];
    }

    /// <summary>
    /// The Greeks of each trade of a book, in its order, on up to <see cref="PricingSettings.MaxThreads"/> threads.
    /// </summary>
    /// <inheritdoc cref="PriceEach(IEnumerable{Contract}, IProgress{int}, CancellationToken)"
    /// path="/param|/exception"/>
    public TradeResult<Greeks>[] GreeksOfEach(
        IEnumerable<Contract> book, IProgress<int>? progress = null, CancellationToken cancellationToken = default) =>
        new BookRun(book, Settings, progress, cancellationToken).Each(trade => Greeks(trade, cancellationToken));

    /// <summary>
    /// The ladder of each trade of a book, in its order, on up to <see cref="PricingSettings.MaxThreads"/> threads.
    /// </summary>
    /// <inheritdoc cref="PriceEach(IEnumerable{Contract}, IProgress{int}, CancellationToken)"
    /// path="/param|/exception"/>
    public TradeResult<RiskLadder>[] LadderOfEach(
        IEnumerable<Contract> book, IProgress<int>? progress = null, CancellationToken cancellationToken = default) =>
        new BookRun(book, Settings, progress, cancellationToken).Each(trade => Ladder(trade, cancellationToken));

    /// <inheritdoc cref="Price(IEnumerable{Contract}, IProgress{int}, CancellationToken)"/>
    public Valuation[] Price<T>(
        IEnumerable<T> book, IProgress<int>? progress = null, CancellationToken cancellationToken = default)
        where T : Contract => Price((IEnumerable<Contract>)book, progress, cancellationToken);

    /// <inheritdoc cref="PriceEach(IEnumerable{Contract}, IProgress{int}, CancellationToken)"/>
    public TradeResult[] PriceEach<T>(
        IEnumerable<T> book, IProgress<int>? progress = null, CancellationToken cancellationToken = default)
        where T : Contract => PriceEach((IEnumerable<Contract>)book, progress, cancellationToken);

    /// <inheritdoc cref="GreeksOfEach(IEnumerable{Contract}, IProgress{int}, CancellationToken)"/>
    public TradeResult<Greeks>[] GreeksOfEach<T>(
        IEnumerable<T> book, IProgress<int>? progress = null, CancellationToken cancellationToken = default)
        where T : Contract => GreeksOfEach((IEnumerable<Contract>)book, progress, cancellationToken);

    /// <inheritdoc cref="LadderOfEach(IEnumerable{Contract}, IProgress{int}, CancellationToken)"/>
    public TradeResult<RiskLadder>[] LadderOfEach<T>(
        IEnumerable<T> book, IProgress<int>? progress = null, CancellationToken cancellationToken = default)
        where T : Contract => LadderOfEach((IEnumerable<Contract>)book, progress, cancellationToken);
}
