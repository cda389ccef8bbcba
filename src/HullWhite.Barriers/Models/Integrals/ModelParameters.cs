using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>κ, σ and, for a model that is not fitted to a curve, θ and today's rate.</summary>
internal sealed record ModelParameters(
    TimeFunction MeanReversion, TimeFunction Volatility, TimeFunction? Level = null, double InitialRate = 0)
{
    public const string ReversionName = "meanReversion";
    public const string VolatilityName = "volatility";
    public const string LevelName = "level";

    // A limit on input: a half-life of under three days.
    private const double FastestReversion = 100;

    /// <summary>A bump may take a parameter just outside its bounds.</summary>
    public bool IsBumped { get; init; }

    /// <summary>A caller's function is not read after this, unless a later time is asked for.</summary>
    public double LastTime { get; init; } = double.PositiveInfinity;

    public Func<double, string, double> CheckVolatility => IsBumped ? Guard.Finite : Guard.Volatility;

    public Func<double, string, double> CheckReversion => IsBumped ? Guard.Finite : ReversionInBounds;

    public bool IsOpaque => MeanReversion.IsOpaque || Volatility.IsOpaque || Level is { IsOpaque: true };

    public static double ReversionInBounds(double value, string name) =>
        Math.Abs(Guard.Finite(value, name)) <= FastestReversion
            ? value
            : throw Guard.Broken(
                name,
                value,
                $"it is a speed per year, and must lie between {-FastestReversion} and {FastestReversion}");

    public override string ToString() => (Level is null ? "" : $"initial rate {Text.Of(InitialRate)}, level {Level}, ")
        + $"mean reversion {MeanReversion}, volatility {Volatility}";

    /// <summary>The time, or the last time if rounding alone put it after that.</summary>
    public double Held(double time) => time <= LastTime + Rounding.SameTime ? Math.Min(time, LastTime) : time;

    public ModelParameters Validated()
    {
        ArgumentNullException.ThrowIfNull(MeanReversion, ReversionName);
        ArgumentNullException.ThrowIfNull(Volatility, VolatilityName);
        MeanReversion.Validate(CheckReversion, ReversionName);
        Volatility.Validate(Guard.Volatility, VolatilityName);
        Level?.Validate(Guard.Rate, LevelName);
        MeanReversion.At(0, CheckReversion, ReversionName);
        Volatility.At(0, Guard.Volatility, VolatilityName);
        Level?.At(0, Guard.Rate, LevelName);
        return this;
    }

    /// <inheritdoc cref="TimeFunction.Expand"/>
    public int ExpandReversion(double start, double end, Span<double> powers) =>
        MeanReversion.Expand(start, end, CheckReversion, ReversionName, powers);

    /// <inheritdoc cref="TimeFunction.Expand"/>
    public int ExpandVolatility(double start, double end, Span<double> powers) =>
        Volatility.Expand(start, end, CheckVolatility, VolatilityName, powers);

    public void AddReversionKnots(double horizon, List<double> knots) =>
        MeanReversion.AddKnots(0, Held(horizon), CheckReversion, ReversionName, knots);

    public void AddVolatilityKnots(double horizon, List<double> knots) =>
        Volatility.AddKnots(0, Held(horizon), CheckVolatility, VolatilityName, knots);
}
