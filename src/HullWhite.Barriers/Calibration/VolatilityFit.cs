using HullWhite.Barriers.Numerics;
using static System.FormattableString;

namespace HullWhite.Barriers;

/// <summary>
/// Fits a stepwise σ by least squares, and a constant κ with it unless one is given. The unknowns are the logarithms of
/// σ, which keeps σ off its bound at zero, and then κ.
/// </summary>
internal sealed class VolatilityFit(QuotedMarket market, double[] steps, TimeFunction? givenReversion)
{
    // Limits of the search.
    private const double LeastReversion = -0.5;
    private const double MostReversion = 5;
    private const double LeastVolatility = 1e-7;

    // A choice: barrier quotes can give several minima, so the search starts from the best few points of a coarse
    // grid. Its volatilities rise by half each time, from 5 basis points to 0.27.
    private const int Starts = 4;
    private const int Rungs = 16;
    private const double LowestRung = 5e-4;
    private const double LogRungRatio = 0.42;

    // A choice: of two ends whose costs differ by less than this share, the one that converged is taken.
    private const double SameCost = 1e-6;

    // A choice: a quote with a smaller error is matched, so there is no need to ask whether it can be.
    private const double Matched = 1e-10;

    private static readonly double[] StartingReversions = [0.03, -0.05, 0.15, 0.5, 1.5];

    public CalibrationResult Run()
    {
        LeastSquares best = Grid()
            .OrderBy(point => LeastSquares.CostOf(Residuals(point)))
            .Take(Starts)
            .Select(start => LeastSquares.Minimise(Residuals, start))
            .OrderBy(fit => fit.Cost * (fit.Status == LeastSquares.Outcome.Converged ? 1 : 1 + SameCost))
            .First();
        HullWhiteModel model = ModelAt(best.Point);
        string? unreachable = null;
        List<string> remarks = [];

        // A quote that no volatility can match pulls the whole fit askew, so it is named.
        for (int i = 0; i < market.Quotes.Length && unreachable is null; i++)
        {
            if (Math.Abs(market.Error(model, i)) is not < Matched
                && market.Nearest(model.MeanReversion, i) is { IsFound: false } nearest)
            {
                string given = $"with mean reversion {model.MeanReversion}" + (steps is [] ? "" : " and no steps");
                (unreachable, string? remark) = Diagnosis(i, market.Shortfall(i, nearest, given));
                remarks.AddRange(remark is null ? [] : [remark]);
            }
        }

        return market.Result(model, unreachable ?? Failure(best.Status, model), remarks);
    }

    private IEnumerable<double[]> Grid() =>
        from reversion in givenReversion is null ? StartingReversions.Select(value => new[] { value }) : [[]]
        from rung in Enumerable.Range(0, Rungs)
        select Enumerable.Repeat(Math.Log(LowestRung) + LogRungRatio * rung, steps.Length + 1)
            .Concat(reversion)
            .ToArray();

    private double[] VolatilitiesAt(double[] point) => [.. point.Take(steps.Length + 1).Select(Math.Exp)];

    private HullWhiteModel ModelAt(double[] point) =>
        market.Model(givenReversion ?? point[^1], steps, VolatilitiesAt(point));

    private bool CanTry(double reversion) => reversion is >= LeastReversion and <= MostReversion
        && market.Quotes.All(quote => reversion * quote.Contract.Expiry < HullWhiteModel.MostTotalReversion);

    private double[] Residuals(double[] point)
    {
        bool isInside = (givenReversion is not null || CanTry(point[^1]))
            && VolatilitiesAt(point).All(volatility => volatility is >= LeastVolatility and <= Guard.MaxVolatility);
        HullWhiteModel? model = isInside ? ModelAt(point) : null;
        double Residual(Quote quote, int i) => model is null ? double.NaN : quote.Weight * market.Error(model, i);
        return [.. market.Quotes.Select(Residual)];
    }

    /// <summary>
    /// A quote that is out of reach where the fit ended is a failure only if other mean reversions do no better.
    /// </summary>
    private (string? Failure, string? Remark) Diagnosis(int index, string shortfall)
    {
        string name = QuotedMarket.NameOf(index);
        if (givenReversion is not null || QuoteWarnings.WrongSign(market.Quotes[index]) is not null)
        {
            return ($"{name} is unreachable: {shortfall}", null);
        }

        double[] others = [.. StartingReversions.Concat([LeastReversion, MostReversion]).Where(CanTry)];
        return Array.FindIndex(others, reversion => market.Nearest(reversion, index).IsFound) is >= 0 and var found
            ? (null, $"{name} disagrees with the rest: {shortfall} Mean reversion {Text.Of(others[found])} reaches it.")
            : ($"{name} is unreachable at every mean reversion tried, from {Text.Of(others.Min())} to "
                + $"{Text.Of(others.Max())}: {shortfall}", null);
    }

    private string? Failure(LeastSquares.Outcome status, HullWhiteModel model) => status switch
    {
        LeastSquares.Outcome.Converged => null,
        LeastSquares.Outcome.Undetermined =>
            "The quotes do not determine every parameter: add quotes of other expiries or tenors, "
            + "or use fewer volatility steps.",
        _ => $"The fit stopped short of a minimum, at mean reversion {model.MeanReversion} and volatilities from "
            + $"{Text.Of(model.Volatility.Values.Min())} to {Text.Of(model.Volatility.Values.Max())}. It searches "
            + (givenReversion is null ? Invariant($"mean reversion from {LeastReversion} to {MostReversion} and ") : "")
            + Invariant($"volatility from {LeastVolatility} to {Guard.MaxVolatility}."),
    };
}
