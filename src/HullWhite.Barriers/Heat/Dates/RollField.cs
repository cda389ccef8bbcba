using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>An interval of x.</summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    public static Interval Empty => new(double.PositiveInfinity, double.NegativeInfinity);

    public static Interval Everywhere => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsEmpty => !(Lower < Upper);

    public bool Holds(double x) => Lower < x && x < Upper;

    /// <summary>Either may be a point, which meets only an interval that holds it.</summary>
    public bool Meets(Interval other) => other.Lower < Upper && Lower < other.Upper;

    public Interval Widened(double margin) => new(Lower - margin, Upper + margin);

    public Interval Hull(double lower, double upper) =>
        new(double.MinNative(Lower, lower), double.MaxNative(Upper, upper));

    public Interval Within(Interval other) =>
        new(double.MaxNative(Lower, other.Lower), double.MinNative(Upper, other.Upper));
}

/// <summary>
/// The field of a roll on its current date, in each channel. It arrives smooth, and is read; then the date's pieces
/// make what goes on from it.
/// </summary>
internal abstract class RollField
{
    /// <summary>The x that is followed on the current date.</summary>
    public Interval Range { get; protected set; }

    /// <summary>The error of what it has done so far, as a share of the payoffs.</summary>
    public abstract double Error { get; }

    /// <summary>Forward: starts from a mass at x = 0 in each channel.</summary>
    public abstract void Start(ReadOnlySpan<double> masses);

    /// <summary>
    /// Diffuses to a date. The field is wanted on an interval, and if it is probed, also at single places there.
    /// </summary>
    public abstract void MoveTo(int date, Interval wanted, bool isProbed);

    /// <summary>The smooth field.</summary>
    public abstract FieldPoint At(int channel, double x);

    /// <summary>Increasing places that resolve the smooth field, and its values there in channel 0.</summary>
    public abstract void Sample(Interval range, out Span<double> places, out Span<double> values);

    /// <summary>Adds a sum of terms at the places last sampled.</summary>
    public abstract void AddTerms(ReadOnlySpan<Term> terms, ReadOnlySpan<double> places, Span<double> values);

    /// <summary>
    /// Forward: values each of a piece's terms against one channel. Returns the derivative by any blur.
    /// </summary>
    public abstract double Integrate(in Piece piece, int channel, Span<TermValue> values);

    /// <summary>Starts on what goes on from this date, which is zero outside an interval.</summary>
    public abstract void Clear(Interval range);

    /// <summary>Adds a share of one channel's smooth field to another channel, on a piece.</summary>
    public abstract void Carry(in Piece piece, int from, int to);

    /// <summary>Backward: adds a piece's terms to a channel.</summary>
    public abstract void Pay(in Piece piece, int to);

    /// <summary>Backward: diffuses to the start, and returns a channel's value there with its derivatives.</summary>
    public abstract Solution AtStart(int channel);
}
