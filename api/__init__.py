"""happygraph"""
