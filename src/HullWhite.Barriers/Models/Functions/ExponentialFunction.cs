using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>scale·exp(−decay·t) + offset; a constant when the decay is 0. Only bumps have an offset.</summary>
internal sealed class ExponentialFunction(double scale, double decay, double offset) : TimeFunction
{
    public override TimeFunctionKind Kind => decay == 0 ? TimeFunctionKind.Constant : TimeFunctionKind.Exponential;

    public override IReadOnlyList<double> Values => [scale];

    public override double Decay => decay;

    internal override bool IsStepwise => decay == 0;

    private (double, double, double) Terms => (scale, decay, offset);

    public override string ToString() => Text.Of(scale) + (decay == 0 ? "" : $"*exp({Text.Of(-decay)}*t)");

    internal override double At(double time) => offset + (decay == 0 ? scale : scale * Math.Exp(-decay * time));

    internal override void Validate(Func<double, string, double> check, string name) => check(scale, name);

    internal override int Expand(
        double start, double end, Func<double, string, double> check, string name, Span<double> powers)
    {
        powers[0] = At(start, check, name);
        double term = powers[0] - offset, exponent = -decay * (end - start);
        double least = PowerSeries.Negligible * Math.Abs(term);
        int count = 1;
        for (; Math.Abs(term *= exponent / count) > least && count < powers.Length; count++)
        {
            powers[count] = term;
        }

        return count < powers.Length ? count : 0;
    }

    internal override TimeFunction Bumped(int? piece, double size) =>
        new ExponentialFunction(scale, decay, offset + size);

    internal override bool IsSameAs(TimeFunction other) => other is ExponentialFunction same && same.Terms == Terms;

    internal override int Fingerprint() => Terms.GetHashCode();
}
