using System.Numerics;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>A field at one variance: a Chebyshev series for each row on an interval of x, and zero elsewhere.</summary>
internal readonly record struct SeriesCell(double From, double To, double Variance, double[] Coefficients)
{
    public const int Terms = GaussRule.MostPoints;

    // Derived: Gauss's rule integrates a series against the kernel, to rounding, over this many deviations.
    private const double DeviationsPerRule = 4;

    // Derived: no series has a second derivative above twice this times its size, in units of its width.
    private const double MostBend = 5e4;

    public static Interpolation Nodes { get; } = PanelRule.OfOrder(Terms).Series;

    public double Width => To - From;

    public Interval Range => new(From, To);

    private int Rows => Coefficients.Length / Terms;

    /// <summary>The cell through a function's values at its nodes.</summary>
    public static SeriesCell Of(
        Interval range, double variance, int rows, Func<int, Vector<double>, Vector<double>> values)
    {
        var cell = new SeriesCell(range.Lower, range.Upper, variance, new double[rows * Terms]);
        Span<Vector<double>> atNodes = Lanes.Of(stackalloc double[Terms]);
        for (int row = 0; row < rows; row++)
        {
            for (int i = 0; i < atNodes.Length; i++)
            {
                atNodes[i] = values(row, cell.PlacesOf(i));
            }

            Nodes.Fit(Lanes.Flat(atNodes), Lanes.Of(cell.Series(row)));
        }

        return cell;
    }

    /// <summary>The same field on a part of the interval.</summary>
    public SeriesCell Part(Interval part)
    {
        if (part == Range)
        {
            return this;
        }

        // Places are measured from an end, since a cell may be narrow beside its distance from the start.
        SeriesCell shifted = this with { From = From - part.Lower, To = To - part.Lower };
        return Of(new Interval(0, part.Upper - part.Lower), Variance, Rows, shifted.At) with
        {
            From = part.Lower,
            To = part.Upper,
        };
    }

    public Span<double> Series(int row) => Coefficients.AsSpan(row * Terms, Terms);

    /// <summary>One vector of its nodes.</summary>
    public Vector<double> PlacesOf(int vector) => Lanes.Fma(Nodes.NodeLanes[vector], Width, From);

    public Vector<double> At(int row, Vector<double> x) =>
        Chebyshev.Evaluate(Series(row), (x - Vector.Create(From)) / Width);

    /// <summary>One row at a place, after it has diffused for an age, which takes it as far as the spread.</summary>
    public FieldPoint DiffusedAt(int row, double x, double age, double spread)
    {
        Span<double> offsets = stackalloc double[Lanes.Width], sums = stackalloc double[2 * Lanes.Width];
        offsets.Fill(double.MaxValue);
        offsets[0] = 0;
        sums.Clear();
        SeriesCell derivative = this with { Coefficients = [.. Series(row)] };
        Chebyshev.Differentiate(derivative.Series(0), 1 / Width);
        AddDiffused(row, age, spread, x, offsets, sums[..Lanes.Width]);
        derivative.AddDiffused(0, age, spread, x, offsets, sums[Lanes.Width..]);
        double slope = sums[Lanes.Width], root = Math.Sqrt(age);
        foreach (Side side in age > 0 ? Sides.Both : [])
        {
            // Each end is a jump.
            (double end, double z) = side == Side.Lower ? (From, 0) : (To, 1);
            slope += side.Inward() * Chebyshev.Evaluate(Series(row), z) * Gaussian.Density((x - end) / root) / root;
        }

        return new FieldPoint(sums[0], slope);
    }

    /// <summary>
    /// Adds the diffused values at some increasing offsets from an origin, in whole vectors. Offsets keep the rounding
    /// of x out of a narrow kernel. With no age the upper end belongs to the cell, and the lower one does not.
    /// </summary>
    public void AddDiffused(
        int row, double age, double spread, double origin, ReadOnlySpan<double> offsets, Span<double> values)
    {
        double from = From - origin, to = To - origin;
        int first = CountUpTo(offsets, from - spread), end = CountUpTo(offsets, to + spread);
        (int inner, int outer) =
            Width > 2 * spread ? (CountUpTo(offsets, from + spread), CountUpTo(offsets, to - spread)) : (end, end);
        AddIntegrals(row, age, spread, origin, offsets[first..inner], values[first..inner]);
        AddIntegrals(row, age, spread, origin, offsets[outer..end], values[outer..end]);
        if (inner < outer)
        {
            Span<double> series = stackalloc double[Terms];
            WriteDiffused(row, age, series);
            for (int i = inner / Lanes.Width; i * Lanes.Width < outer; i++)
            {
                Vector<double> index = Vector<double>.Indices + Vector.Create((double)i * Lanes.Width);
                Vector<double> isInside = Vector.GreaterThanOrEqual<double>(index, Vector.Create((double)inner))
                    & Vector.LessThan<double>(index, Vector.Create((double)outer));
                Vector<double> z = (Lanes.Of(offsets)[i] - Vector.Create(from)) / Width;
                Lanes.Of(values)[i] += isInside & Chebyshev.Evaluate(series, z & isInside);
            }
        }
    }

    private static int CountUpTo(ReadOnlySpan<double> places, double x) =>
        Search.CountBefore(places, Math.BitIncrement(x));

    /// <summary>
    /// Away from the ends a series diffuses by itself: Σ (age/2)ᵏ/k! times its derivative of order 2k.
    /// </summary>
    private void WriteDiffused(int row, double age, Span<double> series)
    {
        Span<double> term = stackalloc double[Terms];
        Series(row).CopyTo(term);
        term.CopyTo(series);
        double growth = MostBend * age / (Width * Width), size = growth;
        for (int k = 1; 2 * k < Terms && size > Rounding.Unit; k++, size *= growth)
        {
            Chebyshev.Differentiate(term, 0.5 * age / (k * Width));
            Chebyshev.Differentiate(term, 1 / Width);
            GridKernels.AddScaled(series, 1, term);
        }
    }

    /// <summary>
    /// Adds the integral against the kernel at places near an end. Its nodes are measured from where it starts, since
    /// their rounding would show in a narrow kernel.
    /// </summary>
    private void AddIntegrals(
        int row, double age, double spread, double origin, ReadOnlySpan<double> places, Span<double> values)
    {
        if (places.IsEmpty)
        {
            return;
        }

        Span<double> nodes = stackalloc double[Terms], masses = stackalloc double[Terms];
        double inverse = 1 / Math.Sqrt(age), lower = From - origin, upper = To - origin;
        double from = Math.Max(lower, places[0] - spread), to = Math.Min(upper, places[^1] + spread);

        // Seen from afar, a narrow cell would lose its width to rounding.
        double length = from == lower && to == upper ? Width : to - from;
        int parts = (int)Math.Ceiling(length * inverse / DeviationsPerRule);
        for (int part = 0; part < parts; part++)
        {
            double width = length / parts, start = from + part * width;
            for (int i = 0; i < Nodes.NodeLanes.Length; i++)
            {
                Vector<double> z = Lanes.Fma(Nodes.NodeLanes[i], width / Width, (from - lower + part * width) / Width);
                Lanes.Of(nodes)[i] = Lanes.Fma(Nodes.NodeLanes[i], width, part * width);
                Lanes.Of(masses)[i] = GaussRule.Finest.WeightLanes[i] * (width * inverse * Gaussian.Peak)
                    * Chebyshev.Evaluate(Series(row), z);
            }

            int first = CountUpTo(places, start - spread), end = CountUpTo(places, start + width + spread);
            AddKernels(Lanes.Of(nodes), Lanes.Of(masses), age, from, places[first..end], values[first..end]);
        }
    }

    /// <summary>value += Σ mass·exp(−(place − origin − node)²/(2·age)).</summary>
    private static void AddKernels(
        ReadOnlySpan<Vector<double>> nodes,
        ReadOnlySpan<Vector<double>> masses,
        double age,
        double origin,
        ReadOnlySpan<double> places,
        Span<double> values)
    {
        Vector<double> toExponent = Vector.Create(-0.5 * Gaussian.Log2E / age);
        masses = masses[..nodes.Length];
        for (int j = 0; j < places.Length; j++)
        {
            Vector<double> sum = default, x = Vector.Create(places[j] - origin);
            for (int i = 0; i < nodes.Length; i++)
            {
                Vector<double> distance = x - nodes[i];
                sum = Lanes.Fma(Gaussian.Exp2(distance * distance * toExponent), masses[i], sum);
            }

            values[j] += Vector.Sum(sum);
        }
    }
}
