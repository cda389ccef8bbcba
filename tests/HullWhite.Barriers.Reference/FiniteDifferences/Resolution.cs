namespace HullWhite.Barriers.Reference;

/// <summary>The size of a grid.</summary>
/// <param name="SpaceNodes">The nodes above the lowest.</param>
/// <param name="TimeSteps">About how many steps there are in all.</param>
/// <param name="Refinement">Multiplies the cells and the steps of every stretch, as extrapolation needs.</param>
internal readonly record struct Resolution(int SpaceNodes, int TimeSteps, int Refinement = 1);
