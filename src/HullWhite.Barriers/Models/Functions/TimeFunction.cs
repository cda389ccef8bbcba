using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A model parameter or a barrier level as a function of time, in years from today. A number converts to a constant
/// function. Times are at most 200, and a list has at most 50,000 of them.
/// </summary>
public abstract class TimeFunction
{
    private protected TimeFunction()
    {
    }

    /// <summary>What kind of function this is.</summary>
    public abstract TimeFunctionKind Kind { get; }

    /// <summary>The times of the steps, the points or the declared knots.</summary>
    public virtual IReadOnlyList<double> Times => [];

    /// <summary>The values of the steps or the points; a constant's one value; or an exponential's scale.</summary>
    public virtual IReadOnlyList<double> Values => [];

    /// <summary>The decay of an exponential, and 0 for the other kinds.</summary>
    public virtual double Decay => 0;

    /// <summary>The declared times at which the function may jump or have a kink.</summary>
    internal virtual ReadOnlySpan<double> Knots => [];

    /// <summary>Whether this is a caller's function, of which nothing is known but its values.</summary>
    internal virtual bool IsOpaque => false;

    /// <summary>Whether the function is constant between its knots.</summary>
    internal virtual bool IsStepwise => false;

    /// <summary>How many values can be bumped one by one.</summary>
    internal virtual int Pieces => 1;

    /// <summary>The time of each: where a step ends, or where a point lies. What has no end has infinity.</summary>
    internal virtual double[] PieceTimes => [double.PositiveInfinity];

    /// <inheritdoc cref="Constant"/>
    public static implicit operator TimeFunction(double value) => Constant(value);

    /// <summary>
    /// The same value at all times. It is checked where the function is used, so that the message can name the
    /// argument.
    /// </summary>
    public static TimeFunction Constant(double value) => new ExponentialFunction(value, 0, 0);

    /// <summary><paramref name="scale"/>·exp(−<paramref name="decay"/>·t). The decay may be negative.</summary>
    /// <exception cref="ArgumentException">An argument is not finite.</exception>
    public static TimeFunction Exponential(double scale, double decay) =>
        new ExponentialFunction(Guard.Finite(scale), Guard.Finite(decay), 0);

    /// <summary>
    /// A step function: <c>values[i]</c> holds up to and including <c>times[i]</c>, and the last value from there on.
    /// </summary>
    /// <param name="times">The increasing times of the steps.</param>
    /// <param name="values">One more value than there are times.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, the times are not increasing, or the lengths do not match.
    /// </exception>
    public static TimeFunction PiecewiseConstant(IEnumerable<double> times, IEnumerable<double> values)
    {
        double[] steps = Guard.Times(times, least: 0);
        return new PiecewiseFunction(steps, Guard.Values(values, steps.Length + 1, Guard.Finite));
    }

    /// <summary>Straight lines through the points, flat before the first and after the last.</summary>
    /// <exception cref="ArgumentException">
    /// A number is not finite, the times are not increasing, or the lengths do not match.
    /// </exception>
    public static TimeFunction PiecewiseLinear(IEnumerable<double> times, IEnumerable<double> values)
    {
        double[] points = Guard.Times(times);
        return new PiecewiseFunction(points, Guard.Values(values, points.Length, Guard.Finite));
    }

    /// <summary>
    /// Your own function. It must always give the same value for a time, and be safe to call from several threads.
    /// </summary>
    /// <param name="function">
    /// As a model parameter it is read no later than the last time that a contract needs, and as a barrier level only
    /// while it is watched.
    /// </param>
    /// <param name="knots">
    /// Increasing times at which it jumps or has a kink. Those left out are searched for, by reading the function about
    /// every two days; a feature narrower than that must be declared.
    /// </param>
    /// <exception cref="ArgumentException">The knots are not increasing times.</exception>
    public static TimeFunction FromFunction(Func<double, double> function, IEnumerable<double>? knots = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new CallerFunction(function, Guard.Times(knots ?? [], least: 0, nameof(knots)));
    }

    /// <summary>The value at a time.</summary>
    /// <exception cref="ArgumentException">The time is not from 0 to 200, or the value is not finite.</exception>
    public double ValueAt(double time) => At(Guard.Time(time), Guard.Finite, "function");

    internal abstract double At(double time);

    internal double At(double time, Func<double, string, double> check, string name) =>
        Guard.At(At(time), time, check, name);

    /// <summary>Applies a check to every value that is known in advance.</summary>
    internal virtual void Validate(Func<double, string, double> check, string name)
    {
    }

    /// <summary>Adds the declared knots before a horizon, and any others found from a start to it.</summary>
    internal virtual void AddKnots(
        double start, double horizon, Func<double, string, double> check, string name, List<double> knots) =>
        knots.AddRange(Search.Before(Knots, horizon));

    /// <summary>
    /// Writes the function from <paramref name="start"/> to <paramref name="end"/>, with no knot between, in powers of
    /// the share of that interval. Returns the number of coefficients, or 0 if the interval is too long for them.
    /// </summary>
    internal abstract int Expand(
        double start, double end, Func<double, string, double> check, string name, Span<double> powers);

    /// <summary>The function with one piece raised, or all of it if <paramref name="piece"/> is null.</summary>
    internal abstract TimeFunction Bumped(int? piece, double size);

    /// <summary>
    /// Shares out among the pieces the derivatives by two moves on an interval with no knot: a unit shift, and one that
    /// rises from 0 to 1.
    /// </summary>
    internal virtual void AddGradient(double start, double end, double byShift, double byRamp, Span<double> byPiece) =>
        byPiece[0] += byShift;

    internal abstract bool IsSameAs(TimeFunction other);

    internal abstract int Fingerprint();
}
