namespace HullWhite.Barriers.Volterra;

/// <summary>
/// One diagonal block of the lower-triangular system, stored by columns: the unknowns' columns, then the right-hand sides.
/// A column holds <paramref name="Blocks"/> runs (one for each wall) of <paramref name="Order"/> rows, each padded to <paramref name="Stride"/>.
/// </summary>
internal readonly record struct PanelSystem(ArraySegment<double> Entries, int Order, int Stride, int Blocks, int RightSides)
{
    public int Unknowns => Blocks * Order;

    public int Height => Blocks * Stride;

    public Span<double> Column(int index) => Entries.AsSpan(index * Height, Height);

    public Span<double> RightSide(int index) => Column(Unknowns + index);
}
