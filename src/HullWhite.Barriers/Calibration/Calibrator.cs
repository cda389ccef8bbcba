using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Finds the parameters of a model, fitted to a curve, from quotes.</summary>
public static class Calibrator
{
    // A limit on input: a sequence that cannot tell its length is refused only once so many contracts have been made.
    private const int MostUncountedQuotes = 100_000;
    /// <summary>
    /// Finds a volatility that steps at each quote's expiry and matches every quote. Where several values match, each
    /// piece takes the smallest. A quote that none matches gets the nearest, and the result names it. The expiry of a
    /// cap or a floor on compounded rates counts as the end of its last period.
    /// </summary>
    /// <param name="curve">Today's discount curve.</param>
    /// <param name="meanReversion">κ(t), which is held fixed.</param>
    /// <param name="quotes">One for each expiry, in any order.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="ArgumentException">
    /// There is no quote, there are more than 50,001, or two share an expiry.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static CalibrationResult BootstrapVolatility(
        DiscountCurve curve,
        TimeFunction meanReversion,
        IEnumerable<Quote> quotes,
        CancellationToken cancellationToken = default)
    {
        var market = new QuotedMarket(curve, quotes, Guard.MaxKnots + 1, cancellationToken);
        market.RequireQuotes(1, "a bootstrap takes one quote for each expiry");
        return new Bootstrap(market, meanReversion, nameof(quotes)).Run();
    }

    /// <summary>
    /// Bootstraps the volatility to a Bermudan's <see cref="BermudanSwaption.Coterminals"/>, so that the model matches
    /// the European swaption of each exercise time. The result lists its quotes in their order.
    /// </summary>
    /// <param name="curve">Today's discount curve.</param>
    /// <param name="meanReversion">κ(t), which is held fixed.</param>
    /// <param name="bermudan">The trade to be priced.</param>
    /// <param name="quote">
    /// Is called once with each co-terminal, and gives its quote; or that of another swaption in its place, such as the
    /// one at the money.
    /// </param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="ArgumentException">
    /// The Bermudan has no co-terminal, or a quote is null, or two share an expiry.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static CalibrationResult BootstrapToCoterminals(
        DiscountCurve curve,
        TimeFunction meanReversion,
        BermudanSwaption bermudan,
        Func<Swaption, Quote> quote,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(bermudan);
        ArgumentNullException.ThrowIfNull(quote);
        IEnumerable<Quote> quotes = bermudan.Coterminals.Select(swaption => quote(swaption)
            ?? throw new ArgumentException(
                $"quote returned null for the swaption that expires at {Text.Of(swaption.Expiry)}.", nameof(quote)));
        var market = new QuotedMarket(curve, quotes, Guard.MaxKnots, cancellationToken);
        return market.Quotes.Length > 0
            ? new Bootstrap(market, meanReversion, nameof(quote)).Run()
            : throw new ArgumentException(
                "bermudan has no exercise time after today at which both legs have a period left.", nameof(bermudan));
    }

    /// <summary>
    /// Finds the volatility that minimises the sum of the squared weighted price errors per unit notional, for a given
    /// mean reversion.
    /// </summary>
    /// <param name="curve">Today's discount curve.</param>
    /// <param name="meanReversion">κ(t), which is held fixed.</param>
    /// <param name="quotes">At least one for each piece of the volatility.</param>
    /// <param name="volatilitySteps">Increasing times at which the volatility may step; by default none.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <inheritdoc cref="FitMeanReversionAndVolatility" path="/exception"/>
    public static CalibrationResult FitVolatility(
        DiscountCurve curve,
        TimeFunction meanReversion,
        IEnumerable<Quote> quotes,
        IEnumerable<double>? volatilitySteps = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(meanReversion);
        return Fit(curve, meanReversion, quotes, volatilitySteps, cancellationToken);
    }

    /// <summary>
    /// Finds the constant κ, from −0.5 to 5, and the volatility that minimise the sum of the squared weighted price
    /// errors per unit notional.
    /// </summary>
    /// <param name="curve">Today's discount curve.</param>
    /// <param name="quotes">At least one for κ and one for each piece of the volatility.</param>
    /// <param name="volatilitySteps">Increasing times at which the volatility may step; by default none.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="ArgumentException">
    /// A step is at time 0 or not before the last expiry; or there are too few quotes, or more than 50 million
    /// (100,000 in a sequence that cannot tell its length).
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static CalibrationResult FitMeanReversionAndVolatility(
        DiscountCurve curve,
        IEnumerable<Quote> quotes,
        IEnumerable<double>? volatilitySteps = null,
        CancellationToken cancellationToken = default) =>
        Fit(curve, null, quotes, volatilitySteps, cancellationToken);

    /// <summary>
    /// The constant σ at which the model matches one quote. A barrier price need not be monotone in σ: of several
    /// solutions this is the smallest.
    /// </summary>
    /// <param name="curve">Today's discount curve.</param>
    /// <param name="meanReversion">κ(t), which is held fixed.</param>
    /// <param name="quote">The quote to match.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="ArgumentException">
    /// No σ from 0 to 0.5 matches the quote, or its price does not depend on σ. The message says which.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static double ImpliedVolatility(
        DiscountCurve curve, TimeFunction meanReversion, Quote quote, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(quote);
        var market = new QuotedMarket(curve, [quote], 1, cancellationToken);
        (double found, string? failure) = market.Match(
            nameof(quote), 0, volatility => market.Model(meanReversion, [], [volatility]), "with this mean reversion");
        return failure is null ? found : throw new ArgumentException(failure, nameof(quote));
    }

    private static CalibrationResult Fit(
        DiscountCurve curve,
        TimeFunction? meanReversion,
        IEnumerable<Quote> quotes,
        IEnumerable<double>? volatilitySteps,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(quotes);
        int limit = quotes.TryGetNonEnumeratedCount(out _) ? Lists.MostTrades : MostUncountedQuotes;
        var market = new QuotedMarket(curve, quotes, limit, cancellation);
        double[] steps = Guard.Times(volatilitySteps ?? [], least: 0, nameof(volatilitySteps));
        market.RequireQuotes(
            steps.Length + (meanReversion is null ? 2 : 1),
            "one for each piece of the volatility" + (meanReversion is null ? ", and one for the mean reversion" : ""));
        double last = market.Quotes.Max(quote => quote.Horizon);
        Guard.CheckEach(
            steps,
            (step, name) => step > 0 && step < last
                ? step
                : throw Guard.Broken(name, step, $"it must be after 0 and before the last expiry, {last}"),
            nameof(volatilitySteps));
        return new VolatilityFit(market, steps, meanReversion).Run();
    }
}
