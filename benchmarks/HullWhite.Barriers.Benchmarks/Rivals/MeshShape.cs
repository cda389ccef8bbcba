namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>How a PDE rival lays out its nodes and steps, whatever their number.</summary>
/// <param name="Width">How far the grid reaches past the mean rate, in standard deviations.</param>
/// <param name="DenseZone">
/// Nodes are about even out to this multiple of today's gap to the barrier, and spread geometrically beyond.
/// </param>
/// <param name="Core">The grid widens like √(variance + (Core · today's gap)²), so a large one holds it still.</param>
/// <param name="Grading">Steps are even in (time swept)^(1/Grading), so more makes the first ones shorter.</param>
/// <param name="StepsPerNode">The proportions of the ladder's grids.</param>
public sealed record MeshShape(double Width, double DenseZone, double Core, double Grading, double StepsPerNode);
