using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Volterra;

/// <summary>
/// One diagonal block of the paper's lower-triangular system (section 4): (I + A)·flux = right side. There is an
/// unknown for each lane of each wall's nodes. A lane that is only padding has a column of zeros.
/// </summary>
internal readonly ref struct PanelSystem(Span<Vector<double>> matrix, int unknowns)
{
    /// <summary>A, by rows of vectors: for each vector of targets, one entry for each unknown.</summary>
    public Span<Vector<double>> Matrix { get; } = matrix;

    public int Unknowns => unknowns;

    /// <summary>The number of vectors in a column.</summary>
    public int Height { get; } = (int)((uint)unknowns / (uint)Lanes.Width);

    public Span<Vector<double>> Row(int vector) => Matrix.Slice(vector * unknowns, unknowns);
}
