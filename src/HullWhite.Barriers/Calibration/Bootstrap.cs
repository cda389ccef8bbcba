using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Finds one piece of σ for each quote, in order of time.</summary>
internal sealed class Bootstrap
{
    // A limit. Through the convexity of a lag, a quote feels later pieces a little, so each pass gains several digits.
    private const int MostPasses = 20;

    private readonly QuotedMarket _market;
    private readonly TimeFunction _meanReversion;
    private readonly int[] _order;
    private readonly double[] _ends;

    public Bootstrap(QuotedMarket market, TimeFunction meanReversion, string name)
    {
        _market = market;
        _meanReversion = meanReversion;
        _order = [.. Enumerable.Range(0, market.Quotes.Length).OrderBy(index => market.Quotes[index].Horizon)];
        _ends = [.. _order.Select(index => market.Quotes[index].Horizon)];
        for (int k = 1; k < _order.Length; k++)
        {
            if (_ends[k] - _ends[k - 1] <= Rounding.SameTime)
            {
                throw new ArgumentException(
                    $"{QuotedMarket.NameOf(_order[k - 1])} and {QuotedMarket.NameOf(_order[k])} both expire at "
                    + $"{Text.Of(_ends[k])}, but a bootstrap takes one quote for each expiry. "
                    + "FitVolatility takes any number.",
                    name);
            }
        }
    }

    public CalibrationResult Run()
    {
        double[] volatilities = [];
        string? failure = null;
        for (int pass = 0; pass < MostPasses; pass++)
        {
            (volatilities, failure) = Pass(volatilities);
            HullWhiteModel model = ModelOf(volatilities);
            int missed = Array.FindIndex(_order, index => !VolatilityRoot.IsMatch(_market.Error(model, index)));
            if (failure is not null || missed < 0)
            {
                break;
            }

            failure = $"{QuotedMarket.NameOf(_order[missed])} is not matched: it depends too much on the volatility "
                + "after its expiry. Use FitVolatility.";
        }

        return _market.Result(ModelOf(volatilities), failure);
    }

    private HullWhiteModel ModelOf(double[] volatilities) =>
        _market.Model(_meanReversion, _ends[..(volatilities.Length - 1)], volatilities);

    /// <summary>Later pieces are those of the pass before; in the first, the piece being found runs on.</summary>
    private (double[] Volatilities, string? Failure) Pass(double[] earlier)
    {
        List<double> found = [];
        string? failure = null;
        foreach (int index in _order)
        {
            (double volatility, string? cause) = _market.Match(
                QuotedMarket.NameOf(index),
                index,
                trial => ModelOf([.. found, trial, .. earlier.Skip(found.Count + 1)]),
                found.Count == 0 ? "with this mean reversion" : "after the pieces that match the earlier quotes");
            found.Add(volatility);
            failure ??= cause;
        }

        return ([.. found], failure);
    }
}
