using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Steps, if there is one more value than there are times; else straight lines.</summary>
internal sealed class PiecewiseFunction(double[] times, double[] values) : TimeFunction
{
    public override TimeFunctionKind Kind =>
        IsStepwise ? TimeFunctionKind.PiecewiseConstant : TimeFunctionKind.PiecewiseLinear;

    public override IReadOnlyList<double> Times => Array.AsReadOnly(times);

    public override IReadOnlyList<double> Values => Array.AsReadOnly(values);

    internal override ReadOnlySpan<double> Knots => times;

    internal override bool IsStepwise => values.Length > times.Length;

    internal override int Pieces => values.Length;

    internal override double[] PieceTimes => IsStepwise ? [.. times, double.PositiveInfinity] : times;

    private ReadOnlySpan<double> Heights => values;

    public override string ToString() =>
        $"{Text.Of(values)} {(IsStepwise ? "stepping at" : "linear between")} {Text.Of(times)}";

    internal override double At(double time)
    {
        int next = Search.CountBefore(times, time);
        if (IsStepwise || next == 0 || next == times.Length || values[next] == values[next - 1])
        {
            return values[Math.Min(next, values.Length - 1)];
        }

        // In this form nothing cancels, however far apart the two values are.
        return (values[next - 1] * (times[next] - time) + values[next] * (time - times[next - 1]))
            / (times[next] - times[next - 1]);
    }

    internal override void Validate(Func<double, string, double> check, string name) =>
        Guard.CheckEach(values, check, name);

    internal override int Expand(
        double start, double end, Func<double, string, double> check, string name, Span<double> powers)
    {
        powers[0] = At(IsStepwise ? end : start);
        powers[1] = At(end) - powers[0];
        return powers[1] == 0 ? 1 : 2;
    }

    internal override TimeFunction Bumped(int? piece, double size) =>
        new PiecewiseFunction(
            times, [.. values.Select((value, i) => piece is null || piece == i ? value + size : value)]);

    internal override void AddGradient(double start, double end, double byShift, double byRamp, Span<double> byPiece)
    {
        int next = Search.CountBefore(times, end);
        if (IsStepwise || next == 0 || next == times.Length)
        {
            byPiece[Math.Min(next, values.Length - 1)] += byShift;
            return;
        }

        double byNext =
            ((start - times[next - 1]) * byShift + (end - start) * byRamp) / (times[next] - times[next - 1]);
        byPiece[next] += byNext;
        byPiece[next - 1] += byShift - byNext;
    }

    internal override bool IsSameAs(TimeFunction other) =>
        other is PiecewiseFunction same && same.Knots.SequenceEqual(times) && same.Heights.SequenceEqual(values);

    internal override int Fingerprint() =>
        HashCode.Combine(values.Length, values[0], values[values.Length / 2], values[^1]);
}
