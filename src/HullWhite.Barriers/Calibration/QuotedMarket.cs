using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;
using static System.FormattableString;

namespace HullWhite.Barriers;

/// <summary>The quotes of one calibration as prices on its curve, and a trial model's errors against them, per unit notional.</summary>
internal sealed class QuotedMarket
{
    // Far finer than the default, so that the searches see smooth functions.
    private const double Goal = 1e-12;
    private const double Tolerance = 1e-9;
    private readonly DiscountCurve _curve;
    private readonly SolverSettings _settings;
    private readonly double[] _prices;

    public QuotedMarket(DiscountCurve curve, IEnumerable<Quote> quotes, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(curve);
        ArgumentNullException.ThrowIfNull(quotes);
        (_curve, _settings) = (curve, new SolverSettings(Goal) { Cancellation = cancellation });
        Quotes = [.. quotes.Select((quote, i) => quote ?? throw new ArgumentNullException(nameof(quotes), Invariant($"quotes[{i}] is null.")))];
        _prices = [.. Quotes.Select(quote => quote.Price(curve) / quote.Contract.Notional)];
    }

    public Quote[] Quotes { get; }

    public void RequireQuotes(int unknowns, string name)
    {
        if (Quotes.Length < unknowns)
        {
            throw new ArgumentException(Invariant($"{name} has {Quotes.Length} entries, which is too few: it needs one for each of the {unknowns} unknowns."), name);
        }
    }

    public HullWhiteModel Model(TimeFunction meanReversion, double[] steps, double[] volatilities) =>
        HullWhiteModel.FromCurve(_curve, meanReversion, steps.Length == 0 ? volatilities[0] : TimeFunction.PiecewiseConstant(steps, volatilities));

    /// <summary>NaN where the contract cannot be priced to the tolerance, which a search takes as out of bounds.</summary>
    public double Error(HullWhiteModel model, int index)
    {
        _settings.Cancellation.ThrowIfCancellationRequested();
        Solution value = Valuer.Value(model, Quotes[index].Contract, _settings);
        return value.Error <= Tolerance ? value.Value - _prices[index] : double.NaN;
    }

    public CalibrationResult Result(HullWhiteModel model, double[] volatilities, string? failure) =>
        new(model, volatilities, [.. Quotes.Select((quote, i) => quote.Contract.Notional * Error(model, i))], failure);

    /// <summary>The volatility that matches one quote in the trial models, and the cause if there is none.</summary>
    public (double Volatility, string? Failure) Match(string name, int index, Func<double, HullWhiteModel> trial)
    {
        double ErrorAt(double volatility) => Error(trial(volatility), index);
        VolatilityRoot root = VolatilityRoot.Find(ErrorAt);
        return (root.Volatility, !root.IsFound ? Unreachable(name, index, root)
            : root.IsDetermined(ErrorAt) ? null
            : $"{name} does not determine a volatility: its price barely depends on it, as when an option is far from the money or already knocked out.");
    }

    public string Unreachable(string name, int index, VolatilityRoot nearest)
    {
        (double notional, double price) = (Quotes[index].Contract.Notional, _prices[index]);
        return Invariant($"{name} is unreachable: its price is {notional * price}, but no volatility from 0 to {Guard.MaxVolatility} comes nearer than ")
            + Invariant($"{notional * (price + nearest.Error)}, at {nearest.Volatility}.");
    }
}
