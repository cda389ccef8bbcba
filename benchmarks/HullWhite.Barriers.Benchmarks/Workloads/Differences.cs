using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Workloads;

/// <summary>
/// Sensitivities by repricing in rebuilt models, through the public API: the check on the library's own.
/// </summary>
public static class Differences
{
    /// <summary>A fourth-order central difference.</summary>
    public static double Derivative(Func<double, double> value, double step) =>
        (8 * (value(step) - value(-step)) - value(2 * step) + value(-2 * step)) / (12 * step);

    /// <summary>
    /// The derivatives by each pillar, if the model has a curve, and then by each value of the volatility, which is
    /// constant or piecewise.
    /// </summary>
    public static double[] Buckets(ModelTerms model, Contract contract, double step = 1e-5)
    {
        double Price(ModelTerms terms) => new BarrierPricer(terms.ToModel(), Problems.Fine).Price(contract).Price;
        static double[] Raised(double[] values, int index, double size) =>
            [.. values.Select((value, i) => i == index ? value + size : value)];
        FunctionTerms sigma = model.Volatility;
        return
        [
            .. (model.Curve?.ZeroRates ?? []).Select(
                (_, i) => Derivative(
                    size => Price(
                        model with
                        {
                            Curve = model.Curve! with { ZeroRates = Raised(model.Curve.ZeroRates, i, size) },
                        }),
                    step)),
            .. (sigma.Values ?? [sigma.Scale]).Select((_, i) =>
                Derivative(
                    size => Price(
                        model with
                        {
                            Volatility = sigma.Values is null
                                ? sigma.Scale + size
                                : sigma with { Values = Raised(sigma.Values, i, size) },
                        }),
                    step)),
        ];
    }
}
