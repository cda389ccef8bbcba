using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Solutions of the heat equation with no walls, one for each right-hand side, evaluated at many points at once.</summary>
internal abstract class FreeField(Arena arena)
{
    private ArraySegment<double> _storage = ArraySegment<double>.Empty;

    public abstract int Channels { get; }

    protected Arena Arena => arena;

    /// <summary>The padded number of points.</summary>
    protected int Length { get; private set; }

    protected virtual int ExtraRowCount => 0;

    protected ReadOnlySpan<Vector<double>> Places => Row(0);

    /// <summary>√age.</summary>
    protected ReadOnlySpan<Vector<double>> Roots => Row(1);

    /// <summary>1/√age.</summary>
    protected ReadOnlySpan<Vector<double>> InverseRoots => Row(2);

    /// <summary>Sets the points. The age of each is <paramref name="age"/> + <paramref name="sign"/>·offset.</summary>
    public virtual void MoveTo(double age, int sign, ReadOnlySpan<double> offsets, ReadOnlySpan<double> places)
    {
        Length = places.Length;
        if (_storage.Count < (5 + ExtraRowCount) * Length)
        {
            _storage = arena.Take(2 * (5 + ExtraRowCount) * Length);
        }

        Lanes.Of(places).CopyTo(Row(0));
        Span<Vector<double>> roots = Row(1), inverses = Row(2);
        for (int i = 0; i < roots.Length; i++)
        {
            roots[i] = Vector.SquareRoot(Lanes.Fma(Lanes.Of(offsets)[i], sign, age));
            inverses[i] = Vector<double>.One / roots[i];
        }
    }

    /// <summary>One solution and its derivative by x at the points. The spans are reused by the next call.</summary>
    public void Evaluate(int channel, out ReadOnlySpan<double> values, out ReadOnlySpan<double> slopes)
    {
        Compute(channel, Row(3), Row(4));
        values = _storage.AsSpan(3 * Length, Length);
        slopes = _storage.AsSpan(4 * Length, Length);
    }

    protected abstract void Compute(int channel, Span<Vector<double>> values, Span<Vector<double>> slopes);

    protected Span<Vector<double>> ExtraRows(int first, int count) => Lanes.Of(_storage.AsSpan((5 + first) * Length, count * Length));

    private Span<Vector<double>> Row(int index) => Lanes.Of(_storage.AsSpan(index * Length, Length));
}

/// <summary>The density of x from a start at 0, then its derivatives by the start, the k-th of them times unitᵏ.</summary>
internal sealed class StartField(int channels, double unit, Arena arena) : FreeField(arena)
{
    public override int Channels => channels;

    protected override void Compute(int channel, Span<Vector<double>> values, Span<Vector<double>> slopes)
    {
        for (int i = 0; i < values.Length; i++)
        {
            // (−∂)ᵏ n = Heₖ(z)·n/√vᵏ, with Hermite's recurrence Heₖ₊₁ = z·Heₖ − k·Heₖ₋₁.
            Vector<double> inverse = InverseRoots[i], z = Places[i] * inverse, density = Gaussian.Density(z) * inverse;
            (Vector<double> hermite, Vector<double> next) = (Vector<double>.One, z);
            for (int k = 1; k <= channel; k++)
            {
                (hermite, next) = (next, z * next - k * hermite);
                density *= inverse * unit;
            }

            (values[i], slopes[i]) = (hermite * density, -next * density * inverse);
        }
    }
}
