"""Arches and straight members, which buckle in their plane, or sideways with a twist."""
