using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace HullWhite.Barriers.Numerics;

/// <summary>
/// Argument checks. Each message names the argument, its value and the rule, in the invariant culture.
/// </summary>
internal static class Guard
{
    // Limits on input, each above any real market.
    public const int MaxKnots = 50_000;
    public const double MaxYears = 200;
    public const double MaxRate = 1.5;
    public const double MaxVolatility = 0.5;

    public static ArgumentException Broken(string name, double value, FormattableString rule) =>
        new(Invariant($"{name} is {value}, but {Invariant(rule)}."), name.Split('[', '(')[0]);

    /// <summary>The same for an argument that is not a number. The message goes on from its name.</summary>
    public static ArgumentException Invalid(string name, FormattableString fault, FormattableString rule) =>
        new($"{name} {Invariant(fault)}, but {Invariant(rule)}.", name);

    /// <summary>The same for a rule in two parts.</summary>
    public static ArgumentException Broken(string name, double value, FormattableString rule, FormattableString more) =>
        Broken(name, value, $"{Invariant(rule)} {Invariant(more)}");

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw Broken(name, value, $"it must be a finite number");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Finite(value, name) > 0 ? value : throw Broken(name, value, $"it must be positive");

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Finite(value, name) >= 0 ? value : throw Broken(name, value, $"it must not be negative");

    public static double Time(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        NotNegative(value, name) <= MaxYears
            ? value
            : throw Broken(name, value, $"times are years from today, at most {MaxYears}");

    /// <summary>A time that may be past. One within rounding of today is today.</summary>
    public static double AnyTime(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Math.Abs(ExactTime(value, name)) <= Rounding.SameTime ? 0 : value;

    /// <summary>The same, but any time after today stays as it is.</summary>
    public static double ExactTime(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Math.Abs(Finite(value, name)) > MaxYears
            ? throw Broken(name, value, $"times are years from today, between {-MaxYears} and {MaxYears}")
            : value is < 0 and >= -Rounding.SameTime ? 0 : value;

    public static double Rate(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Math.Abs(Finite(value, name)) < MaxRate
            ? value
            : throw Broken(
                name,
                value,
                $"decimals are expected (0.045 for 4.5%): a rate must lie between {-MaxRate} and {MaxRate}");

    public static double Volatility(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        NotNegative(value, name) <= MaxVolatility
            ? value
            : throw Broken(
                name, value, $"decimals are expected (0.01 for 1%): a volatility must be at most {MaxVolatility}");

    /// <summary>The time, or the limit if rounding alone put the time after it.</summary>
    public static double NotAfter(
        double value, double limit, string limitName, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value <= limit + Rounding.SameTime
            ? Math.Min(value, limit)
            : throw Broken(name, value, $"it must not be after {limitName}, {limit}");

    public static double After(
        double value, double limit, string limitName, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Time(value, name) > limit ? value : throw Broken(name, value, $"it must be after {limitName}, {limit}");

    public static T Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, Enum =>
        Enum.IsDefined(value)
            ? value
            : throw new ArgumentException($"{name} is {value}, but it must be a member of {typeof(T).Name}.", name);

    public static void KnotCount(int count, string name, string what = "entries")
    {
        if (count > MaxKnots)
        {
            throw new ArgumentException(Invariant($"{name} has {count} {what}, but the limit is {MaxKnots}."), name);
        }
    }

    /// <summary>A checked copy of strictly increasing times.</summary>
    public static double[] Times(
        [NotNull] IEnumerable<double>? times,
        int least = 1,
        [CallerArgumentExpression(nameof(times))] string name = "") =>
        Increasing(times, least, Time, name);

    /// <summary>The same for times that may be past.</summary>
    public static double[] AnyTimes(
        [NotNull] IEnumerable<double>? times,
        int least = 1,
        [CallerArgumentExpression(nameof(times))] string name = "") =>
        Increasing(Each(times, MaxKnots, AnyTime, name).Select(time => AnyTime(time)), least, AnyTime, name);

    public static double[] ExactTimes(
        [NotNull] IEnumerable<double>? times, [CallerArgumentExpression(nameof(times))] string name = "") =>
        Array.ConvertAll(Increasing(times, 1, ExactTime, name), time => ExactTime(time));

    public static string Name(string? value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        string.IsNullOrWhiteSpace(value ?? throw new ArgumentNullException(name))
            ? throw new ArgumentException($"{name} is blank, but it must be a name, such as \"EURIBOR6M\".", name)
            : value;

    public static double[] Increasing(
        [NotNull] IEnumerable<double>? times, int least, Func<double, string, double> check, string name)
    {
        double[] copy = Each(times, MaxKnots, check, name);
        if (copy.Length < least)
        {
            throw new ArgumentException(
                Invariant($"{name} has {copy.Length} entries, but it needs at least {least}."), name);
        }

        for (int i = 1; i < copy.Length; i++)
        {
            if (copy[i] <= copy[i - 1])
            {
                throw Broken(
                    Invariant($"{name}[{i}]"),
                    copy[i],
                    $"times must be strictly increasing, and the one before is {copy[i - 1]}");
            }
        }

        return copy;
    }

    /// <summary>A checked copy of the values that go with a list of times.</summary>
    public static double[] Values(
        [NotNull] IEnumerable<double>? values,
        int count,
        Func<double, string, double> check,
        [CallerArgumentExpression(nameof(values))] string name = "")
    {
        double[] copy = Each(values, Math.Max(count, MaxKnots), check, name);
        return copy.Length == count
            ? copy
            : throw new ArgumentException(
                Invariant($"{name} has {copy.Length} entries, but its times or periods call for {count}."), name);
    }

    /// <summary>
    /// Checks the value of a function at a time. The name is built only on failure, since this runs at every sample.
    /// </summary>
    public static double At(double value, double time, Func<double, string, double> check, string name) =>
        Passes(value, check) ? value : check(value, Invariant($"{name}({time})"));

    public static void CheckEach(ReadOnlySpan<double> values, Func<double, string, double> check, string name)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!Passes(values[i], check))
            {
                check(values[i], Invariant($"{name}[{i}]"));
            }
        }
    }

    private static double[] Each(
        [NotNull] IEnumerable<double>? items, int limit, Func<double, string, double> check, string name)
    {
        double[] copy = Lists.Copy(items, limit, name);
        CheckEach(copy, check, name);
        return copy;
    }

    private static bool Passes(double value, Func<double, string, double> check)
    {
        try
        {
            check(value, "value");
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
