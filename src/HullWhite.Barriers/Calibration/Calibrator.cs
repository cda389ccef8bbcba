using HullWhite.Barriers.Numerics;
using static System.FormattableString;

namespace HullWhite.Barriers;

/// <summary>Finds the parameters of a model, fitted to a curve, from quotes.</summary>
public static class Calibrator
{
    /// <summary>
    /// Finds a volatility that steps at each quote's expiry and matches every quote. Where several values match, each
    /// piece takes the smallest. A quote that none matches gets the nearest, and the result names it.
    /// </summary>
    /// <param name="curve">Today's discount curve.</param>
    /// <param name="meanReversion">κ(t), which is held fixed.</param>
    /// <param name="quotes">One for each expiry, in any order.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="ArgumentException">There is no quote, or two share an expiry.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static CalibrationResult BootstrapVolatility(
        DiscountCurve curve,
        TimeFunction meanReversion,
        IEnumerable<Quote> quotes,
        CancellationToken cancellationToken = default)
    {
        var market = new QuotedMarket(curve, quotes, cancellationToken);
        market.RequireQuotes(1, nameof(quotes));
        int[] order =
            [.. Enumerable.Range(0, market.Quotes.Length).OrderBy(index => market.Quotes[index].Contract.Expiry)];
        double[] expiries = [.. order.Select(index => market.Quotes[index].Contract.Expiry)], volatilities = [];
        for (int k = 1; k < order.Length; k++)
        {
            if (expiries[k] - expiries[k - 1] <= Rounding.SameTime)
            {
                throw Guard.Broken(
                    Invariant($"quotes[{order[k]}].Expiry"),
                    expiries[k],
                    $"so is that of quotes[{order[k - 1]}], and a bootstrap takes one quote for each expiry");
            }
        }

        string? failure = null;
        foreach (int index in order)
        {
            double[] known = volatilities;
            (double found, string? cause) = market.Match(
                Invariant($"quotes[{index}]"),
                index,
                volatility => market.Model(meanReversion, expiries[..known.Length], [.. known, volatility]));
            volatilities = [.. known, found];
            failure ??= cause;
        }

        return market.Result(market.Model(meanReversion, expiries[..^1], volatilities), volatilities, failure);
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
    /// There are too few quotes, or a step is at time 0 or not before the last expiry.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static CalibrationResult FitMeanReversionAndVolatility(
        DiscountCurve curve,
        IEnumerable<Quote> quotes,
        IEnumerable<double>? volatilitySteps = null,
        CancellationToken cancellationToken = default)
    {
        var market = new QuotedMarket(curve, quotes, cancellationToken);
        double[] steps = Guard.Times(volatilitySteps ?? [], least: 0, nameof(volatilitySteps));
        market.RequireQuotes(steps.Length + 2, nameof(quotes));
        double last = market.Quotes.Max(quote => quote.Contract.Expiry);
        Guard.CheckEach(
            steps,
            (step, name) => step > 0 && step < last
                ? step
                : throw Guard.Broken(name, step, $"it must lie between 0 and the last expiry, {last}"),
            nameof(volatilitySteps));
        return new JointFit(market, steps).Run();
    }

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
        var market = new QuotedMarket(curve, [quote], cancellationToken);
        (double found, string? failure) =
            market.Match(nameof(quote), 0, volatility => market.Model(meanReversion, [], [volatility]));
        return failure is null ? found : throw new ArgumentException(failure, nameof(quote));
    }
}
