using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Prices contracts in one model. It keeps no state, and is safe to share between threads.</summary>
public sealed class BarrierPricer
{
    private readonly SolverSettings _solver;

    /// <summary>A pricer with the given settings, or the default ones.</summary>
    public BarrierPricer(HullWhiteModel model, PricingSettings? settings = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        Model = model;
        Settings = settings ?? new PricingSettings();
        _solver = Settings.ForPrices;
    }

    /// <summary>The model.</summary>
    public HullWhiteModel Model { get; }

    /// <summary>The settings.</summary>
    public PricingSettings Settings { get; }

    /// <summary>Today's price, with an error estimate. A payoff without a barrier is priced in closed form.</summary>
    /// <exception cref="ArgumentException">One of your functions returned a value that breaks a rule.</exception>
    /// <exception cref="ConvergenceException">The tolerance was not reached.</exception>
    public Valuation Price(Contract contract)
    {
        ArgumentNullException.ThrowIfNull(contract);
        return Valuer.Checked(Valuer.Value(Model, contract, _solver), contract, Settings.RefusalLimit);
    }

    /// <summary>
    /// Prices a book of any contracts, in its order, on up to <see cref="PricingSettings.MaxThreads"/> threads. Trades
    /// with the same barrier share a solve whatever their strikes and expiries.
    /// </summary>
    /// <param name="book">The trades.</param>
    /// <param name="progress">Is told how many trades are done, from the working threads, one call at a time.</param>
    /// <param name="cancellationToken">Stops the work, even inside a solve.</param>
    /// <exception cref="TradeException">A trade failed. <see cref="PriceEach"/> returns the other results.</exception>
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
    /// <param name="book">The trades.</param>
    /// <param name="progress">Is told how many trades are done, from the working threads, one call at a time.</param>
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
    /// The price with delta, gamma and theta, by differentiating under the integrals of the integral transform,
    /// whichever method is set.
    /// </summary>
    /// <inheritdoc cref="Price(Contract)" path="/exception"/>
    public Greeks Greeks(Contract contract) => Greeks(contract, CancellationToken.None);

    /// <inheritdoc cref="Greeks(Contract)"/>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public Greeks Greeks(Contract contract, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(contract);
        Solution value = RateDerivatives.Solve(Model, contract, Settings.ForRisk(cancellationToken));
        return new Greeks(
            Model, contract, Valuer.Checked(value, contract, Settings.Tolerance), contract.Notional * value);
    }

    /// <summary>
    /// The Greeks of each trade of a book, in its order, on up to <see cref="PricingSettings.MaxThreads"/> threads.
    /// </summary>
    /// <inheritdoc cref="PriceEach" path="/param|/exception"/>
    public TradeResult<Greeks>[] GreeksOfEach(
        IEnumerable<Contract> book, IProgress<int>? progress = null, CancellationToken cancellationToken = default) =>
        new BookRun(book, Settings, progress, cancellationToken).Each(trade => Greeks(trade, cancellationToken));

    /// <summary>
    /// The ladder of each trade of a book, in its order, on up to <see cref="PricingSettings.MaxThreads"/> threads.
    /// </summary>
    /// <inheritdoc cref="PriceEach" path="/param|/exception"/>
    public TradeResult<RiskLadder>[] LadderOfEach(
        IEnumerable<Contract> book, IProgress<int>? progress = null, CancellationToken cancellationToken = default) =>
        new BookRun(book, Settings, progress, cancellationToken).Each(trade => Ladder(trade, cancellationToken));

    /// <summary>
    /// The sensitivities to each curve bucket, each volatility piece, each barrier level and the mean reversion.
    /// </summary>
    /// <param name="contract">The trade.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">One of your functions returned a value that breaks a rule.</exception>
    /// <exception cref="ConvergenceException">The tolerance was not reached.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public RiskLadder Ladder(Contract contract, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(contract);
        SolverSettings settings = Settings.ForRisk(cancellationToken);
        return OnePassLadder.TrySolve(Model, contract, settings) ?? new Bumps(Model, contract, settings).Ladder();
    }

    /// <summary>
    /// The derivative of the price by a parallel shift of κ(t), with σ held fixed, and
    /// so is the curve of a fitted model, or θ and today's rate of one given by parameters.
    /// </summary>
    /// <inheritdoc cref="Ladder" path="/param|/exception"/>
    public double MeanReversionSensitivity(Contract contract, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(contract);
        SolverSettings settings = Settings.ForRisk(cancellationToken);
        return OnePassLadder.TrySolve(Model, contract, settings)?.MeanReversion
            ?? contract.Notional * new Bumps(Model, contract, settings).ByReversion();
    }

    /// <summary>
    /// The chance that the barrier is touched by <paramref name="time"/>, to the tolerance, under the forward measure
    /// of that time. Times the discount factor, it is the price of 1 paid then if there was a touch.
    /// </summary>
    /// <exception cref="ArgumentException">The time is negative or after the expiry.</exception>
    /// <exception cref="ConvergenceException">The tolerance was not reached.</exception>
    public double TouchProbability(BarrierOption option, double time)
    {
        ArgumentNullException.ThrowIfNull(option);
        time = Guard.NotAfter(Guard.Time(time), option.Expiry, "the expiry", nameof(time));
        time = Search.SameInstant(option.Condition.Monitoring.Dates ?? [option.Condition.Monitoring.From], time)
            ?? time;
        var oneTouch = new BarrierOption(
            CashPayment.At(time, 1 / Model.Curve.Discount(time)),
            option.Condition,
            TouchTerms.KnockIn with { WasTouched = option.Terms.WasTouched });
        return Math.Min(
            1,
            Valuer.Checked(Valuer.Value(Model, oneTouch, Settings.ForRisk(default)), oneTouch, Settings.Tolerance)
                .Price);
    }

    /// <summary>
    /// Today's value of a quantity that a barrier can watch: an at-the-money strike, or the point from which to set a
    /// level.
    /// </summary>
    public double SpotValue(WatchedQuantity quantity)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        return Spot.Of(Model, quantity).Value;
    }
}
