using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;
using static System.FormattableString;

namespace HullWhite.Barriers;

/// <summary>
/// The quotes of one calibration as prices on its curve, and a trial model's errors against them, per unit notional.
/// </summary>
internal sealed class QuotedMarket
{
    // A choice: far finer than the default, so that the searches see smooth functions.
    private const double Goal = 1e-12;

    // A choice: a price that misses the goal is still used if it is as good as a default one.
    private const double Tolerance = 1e-9;

    private readonly DiscountCurve _curve;
    private readonly SolverSettings _settings;
    private readonly double[] _prices;

    public QuotedMarket(DiscountCurve curve, IEnumerable<Quote> quotes, int limit, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(curve);
        _curve = curve;
        _settings = new SolverSettings(Goal) { Cancellation = cancellation };
        Quotes = Lists.Copy(quotes, limit, nameof(quotes), cancellation);
        if (Array.IndexOf(Quotes, null) is >= 0 and var missing)
        {
            throw new ArgumentNullException(nameof(quotes), $"{NameOf(missing)} is null.");
        }

        _prices = ForEach(index => Quotes[index].Price(curve) / Quotes[index].Contract.Notional);
    }

    public Quote[] Quotes { get; }

    public static string NameOf(int index) => Invariant($"quotes[{index}]");

    public void RequireQuotes(int least, string reason, string name = "quotes")
    {
        if (Quotes.Length < least)
        {
            string count = Quotes.Length == 1 ? "1 entry" : Invariant($"{Quotes.Length} entries");
            throw new ArgumentException(
                Invariant($"{name} has {count}, which is too few. It needs at least {least}: {reason}."), name);
        }
    }

    public HullWhiteModel Model(TimeFunction meanReversion, double[] steps, double[] volatilities) =>
        HullWhiteModel.FromCurve(
            _curve,
            meanReversion,
            steps.Length == 0 ? volatilities[0] : TimeFunction.PiecewiseConstant(steps, volatilities));

    /// <summary>NaN where the tolerance is missed, which a search takes as out of bounds.</summary>
    public double Error(HullWhiteModel model, int index) => Price(model, index) - _prices[index];

    /// <summary>The constant volatility that comes nearest to a quote.</summary>
    public VolatilityRoot Nearest(TimeFunction meanReversion, int index) =>
        VolatilityRoot.Find(volatility => Error(Model(meanReversion, [], [volatility]), index));

    public CalibrationResult Result(HullWhiteModel model, string? failure, params IEnumerable<string> remarks)
    {
        double[] prices = ForEach(index => Price(model, index));
        return new CalibrationResult(
            model,
            ForEach(index => Quotes[index].Contract.Notional * (prices[index] - _prices[index])),
            ForEach(index => VolatilityResidual(Quotes[index], prices[index])),
            failure,
            [.. ForEach(index => WarningsOf(index, model)).SelectMany(warnings => warnings), .. remarks]);
    }

    /// <summary>The volatility that matches one quote in the trial models, and the cause if there is none.</summary>
    /// <param name="name">The quote's name in messages.</param>
    /// <param name="index">The quote.</param>
    /// <param name="trial">The model with a given volatility.</param>
    /// <param name="given">What the trials hold fixed, in words.</param>
    public (double Volatility, string? Failure) Match(
        string name, int index, Func<double, HullWhiteModel> trial, string given)
    {
        double ErrorAt(double volatility) => Error(trial(volatility), index);
        VolatilityRoot root = VolatilityRoot.Find(ErrorAt);
        string? failure = !root.IsFound ? $"{name} is unreachable: {Shortfall(index, root, given)}"
            : root.IsDetermined(ErrorAt) ? null
            : $"{name} does not determine a volatility: its price barely depends on it, "
                + "as when an option is far from the money or already knocked out.";
        return (root.Volatility, failure);
    }

    /// <summary>Says why a quote is not matched, or else how near a search came.</summary>
    public string Shortfall(int index, VolatilityRoot nearest, string given)
    {
        double notional = Quotes[index].Contract.Notional;
        string price = Text.Of(notional * _prices[index]);
        return QuoteWarnings.WrongSign(Quotes[index]) ?? (double.IsNaN(nearest.Error)
            ? Invariant($"its contract cannot be priced to {Tolerance} per unit notional at any volatility, {given}.")
            : Invariant($"its price is {price}, but {given}, no volatility from 0 to {Guard.MaxVolatility} ")
                + $"comes nearer than {Text.Of(notional * (_prices[index] + nearest.Error))}, "
                + $"at {Text.Of(nearest.Volatility)}.");
    }

    private T[] ForEach<T>(Func<int, T> job)
    {
        var results = new T[Quotes.Length];
        for (int i = 0; i < results.Length; i++)
        {
            _settings.Cancellation.ThrowIfCancellationRequested();
            results[i] = job(i);
        }

        return results;
    }

    private double Price(HullWhiteModel model, int index)
    {
        _settings.Cancellation.ThrowIfCancellationRequested();
        Contract contract = Quotes[index].Contract;
        Solution value = Valuer.Value(Valuer.ModelFor(model, contract), contract, _settings);
        return value.Error <= Tolerance ? value.Value : double.NaN;
    }

    private IEnumerable<string> WarningsOf(int index, HullWhiteModel model) => new BarrierPricer(model)
        .Warnings(Quotes[index].Contract)
        .Prepend(QuoteWarnings.Of(Quotes[index], _curve))
        .OfType<string>()
        .Select(warning => $"{NameOf(index)}: {warning}");

    private double VolatilityResidual(Quote quote, double price)
    {
        // With no volatility, a Black quote's shift has not had to make the forward rate positive.
        if (quote is { Contract: not RateOption } or { Shift: not null, Value: 0 })
        {
            return double.NaN;
        }

        // A time value that is lost in rounding could be that of many volatilities.
        VolatilityScale scale = quote.ScaleOn(_curve, quote.Shift);
        double VolatilityOf(double unitPrice) =>
            scale.TimeValueIn(unitPrice) is not 0 and var timeValue ? scale.Volatility(timeValue) : double.NaN;
        return VolatilityOf(price)
            - (quote.Kind == QuoteKind.Price ? VolatilityOf(quote.Value / quote.Contract.Notional) : quote.Value);
    }
}
