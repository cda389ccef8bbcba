using HullWhite.Barriers.Numerics;
using static System.FormattableString;

namespace HullWhite.Barriers;

/// <summary>Fits a constant κ and a stepwise σ together. The unknowns are κ and the logarithms of σ, which keeps σ off its bound at zero.</summary>
internal sealed class JointFit(QuotedMarket market, double[] steps)
{
    private const int Starts = 4;
    private const double LeastReversion = -0.5;
    private const double MostReversion = 5;
    private const double LeastVolatility = 1e-7;
    private static readonly double[] StartingReversions = [0.03, -0.05, 0.15, 0.5, 1.5];

    public CalibrationResult Run()
    {
        // Barrier quotes can give several minima, so the search starts from the best few points of a coarse grid.
        IEnumerable<double[]> grid =
            from reversion in StartingReversions
            from rung in Enumerable.Range(0, 16)
            select Enumerable.Repeat(Math.Log(5e-4) + 0.42 * rung, steps.Length + 1).Prepend(reversion).ToArray();
        LeastSquares best = grid.OrderBy(point => LeastSquares.CostOf(Residuals(point))).Take(Starts)
            .Select(start => LeastSquares.Minimise(Residuals, start)).OrderBy(fit => fit.Cost * (fit.Status == LeastSquares.Outcome.Converged ? 1 : 1.000001)).First();
        double[] volatilities = [.. best.Point.Skip(1).Select(Math.Exp)];
        HullWhiteModel model = market.Model(best.Point[0], steps, volatilities);
        return market.Result(model, volatilities, Unreachable(model) ?? best.Status switch
        {
            LeastSquares.Outcome.Converged => null,
            LeastSquares.Outcome.Undetermined => "The quotes do not determine every parameter: add quotes of other expiries or tenors, or use fewer volatility steps.",
            _ => Invariant($"The fit stopped short of a minimum, at mean reversion {best.Point[0]} and volatilities from {volatilities.Min()} to {volatilities.Max()}. ")
                + Invariant($"It searches mean reversion from {LeastReversion} to {MostReversion} and volatility from {LeastVolatility} to {Guard.MaxVolatility}."),
        });
    }

    private double[] Residuals(double[] point)
    {
        double[] volatilities = [.. point.Skip(1).Select(Math.Exp)];
        bool isInside = point[0] is >= LeastReversion and <= MostReversion && volatilities.All(volatility => volatility is >= LeastVolatility and <= Guard.MaxVolatility)
            && market.Quotes.All(quote => point[0] * quote.Contract.Expiry < HullWhiteModel.MostTotalReversion);
        HullWhiteModel? model = isInside ? market.Model(point[0], steps, volatilities) : null;
        return [.. market.Quotes.Select((quote, i) => model is null ? double.NaN : quote.Weight * market.Error(model, i))];
    }

    /// <summary>A quote that no volatility can match pulls the whole fit askew, so it is named.</summary>
    private string? Unreachable(HullWhiteModel model)
    {
        for (int i = 0; i < market.Quotes.Length; i++)
        {
            int index = i;
            if (Math.Abs(market.Error(model, index)) is not < 1e-10
                && VolatilityRoot.Find(volatility => market.Error(market.Model(model.MeanReversion, [], [volatility]), index)) is { IsFound: false } nearest)
            {
                return market.Unreachable(Invariant($"quotes[{index}]"), index, nearest);
            }
        }

        return null;
    }
}
