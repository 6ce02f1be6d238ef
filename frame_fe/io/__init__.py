"""Case files in; JSON, CSV and VTK out."""
